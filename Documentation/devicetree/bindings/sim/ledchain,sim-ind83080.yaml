# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/sim/ledchain,sim-ind83080.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Model of indie iND83080 chips on a virtual serial port

maintainers:
  - The ledchain authors

description:
  A child of a virtual serial bus. MTP is the chips' non-volatile memory, and
  names in capitals are fields in the datasheet. See
  Documentation/models/ind83080.md.

properties:
  compatible:
    const: ledchain,sim-ind83080

  chain-length:
    description:
      The number of chips, which get ids from 0. The default is the chain-length
      in the driver's entry.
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
    description: The baud rate that is stored in the MTP.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [31250, 62500, 125000, 250000, 500000, 1000000]
    default: 1000000

  ledchain,crc-seed:
    description: The value that each CRC starts from. ledchain,harsh makes the default 0xffff.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 0xffff]
    default: 0

  ledchain,curves:
    description:
      The coefficients k0, k1, k2 and k3 of each dimming curve in the MTP. The
      last three are in two's complement.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 4
    maxItems: 32

  ledchain,calibration:
    description: The brightness calibration (CALI_BRI) of each output.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 12
    maxItems: 12
    items:
      maximum: 31

  ledchain,limp-home-levels:
    description:
      The level (DEFWIDTH) that each output shows in limp-home mode, which the
      chip enters when its watchdog expires.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 12
    maxItems: 12
    items:
      maximum: 15

  ledchain,pwm-blocks:
    description: The PWM block that drives each block of switches (SEL_PWM_SW).
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 4
    maxItems: 4
    items:
      maximum: 3

  ledchain,mtp:
    description:
      Bytes to put into the MTP, each as a node (0 for all), an address and a
      value. They override the other properties.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 3
    maxItems: 96

  ledchain,crc-continues:
    description:
      The CRC of an answer also covers the header of the read request.
    type: boolean

  ledchain,crc-high-first:
    description: The high byte of a CRC comes first.
    type: boolean

  ledchain,big-endian:
    description: A register's high byte is at its lowest address.
    type: boolean

  ledchain,adc-pairs:
    description:
      The ADC's TSP and TSN results alternate, block by block. By default there
      are four of one and then four of the other.
    type: boolean

  ledchain,mtp-codes-low-first:
    description: The MTP load codes are stored low byte first.
    type: boolean

  ledchain,mtp-stays-busy:
    description: MTP_BUSY is always set, so the host cannot read the MTP.
    type: boolean

  ledchain,break-sets-error:
    description: Each break sets BITERR.
    type: boolean

  ledchain,adc-needs-preamp:
    description: Without SAR_PREAMP_EN, every result of the ADC is 0.
    type: boolean

  ledchain,adc-done-needs-enable:
    description: Without INT_SAR_DONE_ENA, STS_SAR_DONE is never set.
    type: boolean

  ledchain,curves-need-update:
    description: In manual update mode, a curve moves only at each UPDATE.
    type: boolean

  ledchain,weak-pump-lights:
    description: A block whose charge pump has failed has its LEDs fully on.
    type: boolean

  ledchain,watchdog-needs-no-update:
    description: A new TIMEOUT_SEL takes effect without the UPDATE bit.
    type: boolean

  ledchain,exit-in-one-write:
    description: The exit code and DEACTIVE_LHM may come in the same write.
    type: boolean

  ledchain,limp-home-ignores-force:
    description: FORCE_INACTIVE does not darken limp-home mode.
    type: boolean

  ledchain,mode-needs-shadow-update:
    description: A new WORK_MODE takes effect only with UPDATE_SHADOW.
    type: boolean

  ledchain,trigger-blocks-convert:
    description: CONVERT does nothing while AUTO_TRG_EN is set.
    type: boolean

  ledchain,crc-not-reflected:
    description:
      The CRC takes each byte from its high bit down, with the polynomial
      0x8005.
    type: boolean

  ledchain,whole-registers-only:
    description: A register ignores a write that does not cover all its four bytes.
    type: boolean

  ledchain,break-times-out:
    description: A chip ignores a request whose break and pause last over 200 bit times.
    type: boolean

  ledchain,mtp-data-high:
    description: The byte is in bits 12:5 of MTP_RD.
    type: boolean

  ledchain,mtp-count-is-exact:
    description: MTP_NUM_RD is the number of bytes to read, so 0 reads nothing.
    type: boolean

  ledchain,calibration-by-channel:
    description: Each CALI_BRI belongs to a PWM channel, and not to a switch.
    type: boolean

  ledchain,adc-unsigned:
    description: The ADC has no sign bit, and its full scale is 4096.
    type: boolean

  ledchain,step-period-is-exact:
    description: A curve's step lasts STEP_PRD ms, and 0 means 64.
    type: boolean

  ledchain,decimation-is-stride:
    description: A NUM_DECIM above 0 is how far each step of a curve moves.
    type: boolean

  ledchain,play-restarts:
    description: PLAY starts a busy channel again, even together with NXT.
    type: boolean

  ledchain,harsh:
    description:
      Selects all the harsher readings of the datasheet that the driver copes
      with. The model's page lists them.
    type: boolean

  ledchain,mtp-blank:
    description: The MTP starts as zeros, with no load code.
    type: boolean

  ledchain,standalone:
    description: The MTP selects standalone mode (SEL_SAM_NORM).
    type: boolean

  ledchain,starts-in-limp-home:
    description: The watchdog has already expired when the host starts.
    type: boolean

  ledchain,manual-clock:
    description:
      For the watchdog and the light effects, time passes only when "elapse" is
      injected.
    type: boolean

required:
  - compatible

additionalProperties: false
