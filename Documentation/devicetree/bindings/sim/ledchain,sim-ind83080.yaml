# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/sim/ledchain,sim-ind83080.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Model of indie iND83080 chips on a virtual serial port

maintainers:
  - The ledchain authors

description: Documentation/models/ind83080.md describes the behaviour.

properties:
  compatible:
    const: ledchain,sim-ind83080

  chain-length:
    description: The number of chips, with ids from 0. By default, that of the driver's node.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 32

  ledchain,chip-ids:
    description: The id of each node. Overrides chain-length.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 32
    items:
      maximum: 31

  ledchain,baud-rate:
    description: The rate stored in the MTP.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [31250, 62500, 125000, 250000, 500000, 1000000]
    default: 1000000

  ledchain,crc-seed:
    description: The value that each CRC starts from.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 0xffff]
    default: 0

  ledchain,curves:
    description: k0, k1, k2 and k3 of each curve, the last three in two's complement.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 4
    maxItems: 32

  ledchain,calibration:
    description: CALI_BRI of each output.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 12
    maxItems: 12
    items:
      maximum: 31

  ledchain,limp-home-levels:
    description: DEFWIDTH of each output.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 12
    maxItems: 12
    items:
      maximum: 15

  ledchain,pwm-blocks:
    description: SEL_PWM_SW of each switch block.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 4
    maxItems: 4
    items:
      maximum: 3

  ledchain,mtp:
    description: Triples of node (0 for all), MTP address and byte, applied last.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 3
    maxItems: 96

  ledchain,crc-continues:
    description: An answer's CRC also covers the header of the read.
    type: boolean

  ledchain,crc-high-first:
    description: The high byte of a CRC comes first.
    type: boolean

  ledchain,big-endian:
    description: The lowest address of a register has its high byte.
    type: boolean

  ledchain,adc-pairs:
    description: TSP and TSN results alternate, block by block.
    type: boolean

  ledchain,mtp-codes-low-first:
    description: The MTP load codes are stored low byte first.
    type: boolean

  ledchain,mtp-blank:
    description: The MTP starts as zeros, with no load code.
    type: boolean

  ledchain,standalone:
    description: SEL_SAM_NORM is set in the MTP.
    type: boolean

  ledchain,starts-in-limp-home:
    description: The watchdog has barked before the host comes up.
    type: boolean

  ledchain,manual-clock:
    description: The watchdog and the light effects move only by injected time.
    type: boolean

required:
  - compatible

additionalProperties: false
