# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/sim/ledchain,sim-seddled.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Model of a chain of Dominant seddLED3.0

maintainers:
  - The ledchain authors

description:
  A child of a virtual SPI bus. See Documentation/models/seddled.md.

properties:
  compatible:
    const: ledchain,sim-seddled

  reg:
    maxItems: 1

  chain-length:
    description:
      The number of LEDs. The default is the chain-length in the driver's entry,
      or else 1.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 4079

  ledchain,miso-wired:
    description:
      MISO is wired to SIO_P, so the host receives its own commands and the
      LEDs' replies.
    type: boolean

  ledchain,clocks:
    description: How fast the LEDs' oscillators run, within their tolerance.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [nominal, slowest, fastest, random]
    default: nominal

  ledchain,clock-seed:
    description: The seed from which the random clocks are chosen.
    $ref: /schemas/types.yaml#/definitions/uint32
    default: 0

  ledchain,own-rates:
    description:
      Each reply reaches the host at the bit rate of the LED that sent it. By
      default it has the rate of the slowest LED on its way.
    type: boolean

  ledchain,timeout-ticks:
    description:
      How long an LED waits for replies, in units of 2^14 clocks. With
      ledchain,slow-init, the default for INIT is 588.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65535
    default: 322

  ledchain,init-once:
    description:
      An LED that is already initialised refuses another INIT command.
    type: boolean

  ledchain,init-forwarded:
    description:
      An LED that is already initialised passes INIT on unchanged.
    type: boolean

  ledchain,init-darkens:
    description:
      An LED goes dark when it takes INIT.
    type: boolean

  ledchain,timeout-forgets:
    description:
      An LED whose INIT times out is uninitialised again. This needs
      ledchain,init-forwarded or ledchain,init-once.
    type: boolean

  ledchain,slow-init:
    description:
      An LED receives all of INIT before it sends its own.
    type: boolean

  ledchain,reset-keeps-color:
    description:
      RESET clears an LED's address, but not its colour.
    type: boolean

  ledchain,reset-crc:
    description: Whether the LEDs carry out RESET with a CRC, or without one.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [either, with, without]
    default: either

  ledchain,reset-us:
    description: The time from RESET until INIT may come.
    default: 150

  ledchain,pause-percent:
    description: The least pause after a frame, as a share of its length.
    maximum: 100
    default: 43

  ledchain,reply-gap-bits:
    description: The number of idle bits before each reply.
    minimum: 6
    maximum: 255
    default: 16

  ledchain,slow-rise:
    description:
      If MOSI rests low, MISO stays low for the first 200 ns of a transfer.
    type: boolean

  ledchain,low-stops-replies:
    description:
      If MOSI rests low, the replies that are due after a transfer are lost.
    type: boolean

  ledchain,harsh:
    description:
      The model takes the harshest of each reading that a driver can survive.
      The model's page lists them.
    type: boolean

  ledchain,otp-config:
    description: The data that every LED returns in its reply to INIT.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 4095
    default: 0

  ledchain,no-crc-config:
    description:
      The data word of an INIT that turns the CRC off. By default no word does
      that.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 0xffffff

required:
  - compatible
  - reg

additionalProperties: false
