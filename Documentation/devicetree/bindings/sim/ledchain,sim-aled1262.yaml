# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/sim/ledchain,sim-aled1262.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Simulated ST ALED1262ZT

maintainers:
  - The ledchain authors

description:
  One chip on a virtual I2C bus. See Documentation/models/aled1262.md.

properties:
  compatible:
    const: ledchain,sim-aled1262

  reg:
    description:
      Orders the models on the bus. The chip answers at the address in its OTP.
    maxItems: 1

  ledchain,otp:
    description: The burnt contents of registers 0x20 to 0x23. Blank if absent.
    $ref: /schemas/types.yaml#/definitions/uint8-array
    minItems: 4
    maxItems: 4

  ledchain,version:
    description: The LDD register.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    default: 7

  ledchain,cs-always-high:
    description: CS is held at 15 V, whatever its GPIO line does.
    type: boolean

  ledchain,blank-needs-cs:
    description: At address 0x20, the chip answers only while CS is high.
    type: boolean

  ledchain,acks-bad-code:
    description:
      After the repeated address, a bad Hamming code byte is acknowledged, so
      that Msg_err is its only sign.
    type: boolean

required:
  - compatible
  - reg

additionalProperties: false
