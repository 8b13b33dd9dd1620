# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/sim/ledchain,sim-as3820.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Model of a daisy chain of ams AS3820

maintainers:
  - The ledchain authors

description:
  A child of a virtual SPI bus. Documentation/models/as3820.md describes its
  behaviour.

properties:
  compatible:
    const: ledchain,sim-as3820

  reg:
    description: The chip select.
    maxItems: 1

  chain-length:
    description:
      The number of chips. The default is the chain-length in the driver's
      entry.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 62

  ledchain,as3820e:
    description:
      The chips are the AS3820E, which starts in direct PWM mode with its
      outputs on.
    type: boolean

  ledchain,direct-duty:
    description:
      The duty of the signal at VSYNC in direct PWM mode. By default it is full
      scale for the AS3820E and 0 otherwise.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65535

  ledchain,flags-clear-on-zero:
    description:
      Writing 0 to a fault flag clears it. By default, writing 1 does.
    type: boolean

  ledchain,hsync-hz:
    description: The rate of HSYNC, or 0 for no signal.
    default: 0
    maximum: 2000000

  ledchain,id:
    description:
      The chips' ID, with register 0x58 in the high byte and 0x57 in the low
      byte.
    $ref: /schemas/types.yaml#/definitions/uint32
    default: 0x20a0
    maximum: 0xffff

  ledchain,lqfp44:
    description:
      The chips are in the LQFP44 package, which has no DCDCEN, no MODE3D and no
      comparators to detect shorted LEDs.
    type: boolean

  ledchain,miso-rests-low:
    description:
      MISO reads as zeros when no chip drives it. By default it reads as ones.
    type: boolean

  ledchain,no-miso:
    description: The last chip's SDO is not wired to the controller.
    type: boolean

  ledchain,vsync-hz:
    description: The rate of a free-running VSYNC, or 0 for no signal.
    default: 0
    maximum: 50000

required:
  - compatible
  - reg

additionalProperties: false
