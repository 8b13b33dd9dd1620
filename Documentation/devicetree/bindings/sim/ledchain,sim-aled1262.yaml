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
      Sets the order of the models on the bus. It does not set the I2C address,
      which the chip takes from its one-time memory (OTP).
    maxItems: 1

  ledchain,otp:
    description:
      The contents of the OTP, which are registers 0x20 to 0x23. By default the
      OTP is blank.
    $ref: /schemas/types.yaml#/definitions/uint8-array
    minItems: 4
    maxItems: 4

  ledchain,version:
    description: The chip's version, as its LDD register gives it.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    default: 7

  ledchain,cs-always-high:
    description:
      The CS pin always has the 15 V that a burn needs, whatever its GPIO line
      does.
    type: boolean

  ledchain,blank-needs-cs:
    description: At address 0x20, the chip answers only while CS is high.
    type: boolean

  ledchain,acks-bad-code:
    description:
      The chip acknowledges a wrong Hamming code byte that follows the repeated
      address. Only its Msg_err flag then shows the error.
    type: boolean

  ledchain,harsh:
    description:
      Sets ledchain,acks-bad-code, ledchain,stretches-burn, ledchain,reads-cells
      and ledchain,status-clears-faulty.
    type: boolean

  ledchain,stretches-burn:
    description:
      The chip holds the clock low at the end of the burn command, for the whole
      burn.
    type: boolean

  ledchain,reads-cells:
    description:
      Command 0x28 reads the burnt values, not the emulated ones.
    type: boolean

  ledchain,status-clears-faulty:
    description:
      Reading the status clears the bits of the open outputs for one PWM period.
    type: boolean

  ledchain,heat-flags-once:
    description:
      A thermal flag is set only when the temperature crosses its limit.
    type: boolean

  ledchain,steps-wait:
    description:
      A new dimming step takes effect after one PWM period, not at once.
    type: boolean

  ledchain,steps-need-output:
    description:
      Like ledchain,steps-wait, but the period passes only while an output is
      enabled.
    type: boolean

  ledchain,mode-reads-zero:
    description:
      The four mode bits of BDM_conf_1 read as 0.
    type: boolean

  ledchain,low-nibble-first:
    description:
      In Hamming code, a reply has the low nibble first.
    type: boolean

  ledchain,gpwm-keeps-global-en:
    description:
      A low GPWM pin does not clear the status bit Global_en.
    type: boolean

  ledchain,overcurrent-bus-driven-only:
    description:
      A change from recovery to outage gives 30 mA only within bus-driven mode.
    type: boolean

required:
  - compatible
  - reg

additionalProperties: false
