# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/sim/ledchain,sim-osp.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Model of a chain of AS1163 and OSIRE E3731i nodes

maintainers:
  - The ledchain authors

description:
  A child of a virtual SPI bus. Nodes count from 1. See
  Documentation/models/osp.md.

properties:
  compatible:
    const: ledchain,sim-osp

  reg:
    maxItems: 1

  chain-length:
    description: The number of nodes. The default is that of the driver's node.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 1007

  ledchain,link:
    description: The default is ams,link of the driver's node, or else type-a.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [type-a, type-b, use]

  ledchain,echo:
    description: MISO repeats MOSI, as behind a CAN transceiver.
    type: boolean

  ledchain,e3731i:
    description: The nodes that are an E3731i. All others are an AS1163.
    $ref: /schemas/types.yaml#/definitions/uint32-array

  ledchain,fuses:
    description: Rows of node, OTP address and burned value.
    $ref: /schemas/types.yaml#/definitions/uint32-array

  ledchain,branches:
    description: Rows of a branch's first node and the mask that its pins select.
    $ref: /schemas/types.yaml#/definitions/uint32-array

  ledchain,eeprom-24c02:
    description: Rows of node and I2C address.
    $ref: /schemas/types.yaml#/definitions/uint32-array

  ledchain,eeprom-24c32:
    description: Rows of node and I2C address.
    $ref: /schemas/types.yaml#/definitions/uint32-array

  ledchain,sensor-lm75:
    description: Rows of node and I2C address.
    $ref: /schemas/types.yaml#/definitions/uint32-array

  ledchain,password:
    description: A made-up password that unlocks the nodes, in wire order. Not all zero.
    $ref: /schemas/types.yaml#/definitions/uint8-array
    minItems: 6
    maxItems: 6

required:
  - compatible
  - reg

additionalProperties: false
