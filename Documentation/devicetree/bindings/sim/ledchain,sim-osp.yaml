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
    description:
      The number of nodes. The default is the chain-length in the driver's
      entry.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 1007

  ledchain,link:
    description:
      How the first node is wired to the host. The default is the ams,link in
      the driver's entry, or else type-a.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [type-a, type-b, use]

  ledchain,echo:
    description:
      MISO repeats what is sent on MOSI, as it does behind a CAN transceiver.
    type: boolean

  ledchain,e3731i:
    description: The nodes that are an E3731i. All others are an AS1163.
    $ref: /schemas/types.yaml#/definitions/uint32-array

  ledchain,fuses:
    description:
      Bytes that are burned into one-time memory, each as a node, an address and
      a value. All other bytes are 0.
    $ref: /schemas/types.yaml#/definitions/uint32-array

  ledchain,branches:
    description:
      The branches of a star. Each is given as its first node and the address
      mask that this node's pins select.
    $ref: /schemas/types.yaml#/definitions/uint32-array

  ledchain,eeprom-24c02:
    description:
      24C02 EEPROMs on the nodes' I2C bridges, each as a node and an I2C
      address.
    $ref: /schemas/types.yaml#/definitions/uint32-array

  ledchain,eeprom-24c32:
    description:
      24C32 EEPROMs on the nodes' I2C bridges, each as a node and an I2C
      address.
    $ref: /schemas/types.yaml#/definitions/uint32-array

  ledchain,sensor-lm75:
    description:
      LM75 sensors on the nodes' I2C bridges, each as a node and an I2C address.
    $ref: /schemas/types.yaml#/definitions/uint32-array

  ledchain,password:
    description:
      A made-up password that unlocks the nodes' one-time memory, in the order
      in which its bytes are sent. It must not be all zeros.
    $ref: /schemas/types.yaml#/definitions/uint8-array
    minItems: 6
    maxItems: 6

  ledchain,min-gap-ns:
    description:
      The chain loses a telegram that follows a shorter gap.
    minimum: 8300

  ledchain,power-up-us:
    description:
      The first node reads its straps for this long after it has got power. If
      the host sends during that time, the node is deaf until it loses power.
    default: 0

  ledchain,harsh:
    description:
      The model takes the harshest reading of all that its sources leave open.
    type: boolean

  ledchain,auto-release:
    description:
      On type B, the board releases both wires as soon as the clock stops.
    type: boolean

  ledchain,late-i2c-answer:
    description:
      A node confirms an I2C request only after the transfer.
    type: boolean

  ledchain,e3731i-drops-groups:
    description:
      An E3731i does not pass a group's telegrams on.
    type: boolean

  ledchain,unaddressed-forwards:
    description:
      A node without an address passes every telegram on.
    type: boolean

  ledchain,status-first:
    description:
      An AS1163 sends its status before its temperature.
    type: boolean

  ledchain,stray-clock:
    description:
      Each answer has a glitch before it.
    type: boolean

  ledchain,slow-clock:
    description:
      The nodes take 5 % longer to pass a telegram on.
    type: boolean

  ledchain,slow-target:
    description:
      The SPI target is ready only 500 us after it has got its message.
    type: boolean

  ledchain,unicast-currents:
    description:
      SETCURCHN needs a unicast address.
    type: boolean

  ledchain,i2c-needs-current:
    description:
      The I2C bridge does not work at current level 0.
    type: boolean

  ledchain,slow-adc:
    description:
      Every reading of the ADC takes two PWM periods.
    type: boolean

  ledchain,slow-eeprom:
    description:
      An EEPROM's write takes 5 ms.
    type: boolean

  ledchain,no-first-temperature:
    description:
      An AS1163's first answer to INIT has the temperature 0, however late.
    type: boolean

  ledchain,e3731i-flags-sync:
    description:
      An E3731i sets its communication flag at a broadcast SYNC.
    type: boolean

  ledchain,supply-needs-pulse:
    description:
      The ADC measures the supply only if it is told not to wait for a pulse.
    type: boolean

  ledchain,unaddressed-answers-p4err:
    description:
      An AS1163 without an address answers P4ERR.
    type: boolean

  ledchain,only-reads-clear-flags:
    description:
      Only READSTAT and READTEMPSTAT clear a node's flags.
    type: boolean

  ledchain,fixed-thresholds:
    description:
      The test for open and short, and the ADC, need the same duty in every PWM
      mode.
    type: boolean

  ledchain,init-stops:
    description:
      A node that has an address drops INIT.
    type: boolean

  ledchain,lock-in-last-byte:
    description:
      The lock of the one-time memory is bit 7 of byte 0x1f, and not of 0x1e.
    type: boolean

  ledchain,e3731i-whole-degrees:
    description:
      An E3731i's raw temperature is 113 more than its degrees Celsius.
    type: boolean

required:
  - compatible
  - reg

additionalProperties: false
