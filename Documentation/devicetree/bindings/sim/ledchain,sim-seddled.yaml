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
    description: How long an LED waits for replies, in units of 2^14 clocks.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65535
    default: 322

  ledchain,init-once:
    description:
      An LED that is already initialised refuses another INIT command.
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
