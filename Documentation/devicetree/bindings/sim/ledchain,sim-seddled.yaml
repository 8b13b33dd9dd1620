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
    description: The number of LEDs. By default that of the driver's node, or 1.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 4079

  ledchain,miso-wired:
    description: MISO samples SIO_P, and so carries the echo and the replies.
    type: boolean

  ledchain,clocks:
    description: Where in their tolerance the oscillators are.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [nominal, slowest, fastest, random]
    default: nominal

  ledchain,clock-seed:
    description: Chooses the random clocks.
    $ref: /schemas/types.yaml#/definitions/uint32
    default: 0

  ledchain,own-rates:
    description: Each reply reaches the host at its sender's rate.
    type: boolean

  ledchain,timeout-ticks:
    description: How long an LED waits for replies, in units of 2^14 clocks.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65535
    default: 322

  ledchain,init-once:
    description: An initialised LED refuses INIT.
    type: boolean

  ledchain,otp-config:
    description: The data of every reply to INIT.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 4095
    default: 0

  ledchain,no-crc-config:
    description: An INIT word that turns the CRC off. By default none does.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 0xffffff

required:
  - compatible
  - reg

additionalProperties: false
