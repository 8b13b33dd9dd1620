# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/st,aled1262zt.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ST ALED1262ZT 12-channel LED driver

maintainers:
  - The ledchain authors

description:
  Twelve constant-current outputs with 128 exponential dimming steps and
  open-LED detection, on an I2C bus of at most 400 kHz. Each chip is a chain of
  one node, by default with twelve single-colour pixels.

allOf:
  - $ref: ledchain.yaml#
  - if:
      required:
        - retain-state-shutdown
    then:
      properties:
        st,standalone-on-exit: false

properties:
  compatible:
    const: st,aled1262zt

  reg:
    description:
      The address in the chip's one-time programmable memory (OTP). A blank chip
      is at 0x20. The datasheet's examples include the write bit, so their 0x40
      is 0x20 here.
    items:
      - minimum: 0x20
        maximum: 0x3f

  chain-length:
    const: 1

  interrupts:
    description: The FLG pin, which is active high. Implies st,drive-fault-pin.
    maxItems: 1

  pwm-frequency-hz:
    enum: [110, 220]
    default: 220

  st,framing:
    description:
      The framing that the chip's OTP selects. Without this property the driver
      detects the framing. With it, the driver does not use a chip that has the
      other framing.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [plain, hamming]

  st,fault-response:
    description:
      What the chip does about an open LED or a raised FLG line. With outage the
      other outputs stay on. With recovery the chip turns them all off.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [outage, recovery]
    default: outage

  st,drive-fault-pin:
    description: An open LED raises the FLG pin.
    type: boolean

  st,standalone-on-exit:
    description:
      When the driver is unbound or the host shuts down, the chip shows its
      standalone pattern instead of going dark.
    type: boolean

  st,rext-ohms:
    description:
      The resistor at R-EXT, which sets the current of every output. Without it,
      led-max-microamp cannot be checked.
    minimum: 4990
    maximum: 49900

  st,burn-gpios:
    description:
      A switch that puts 15 V on the CS pin, to burn the OTP. While it is
      inactive, the pin must float.
    maxItems: 1

  st,otp-select-gpios:
    description:
      The OTP1/2 pin. While the GPIO is active, standalone mode shows the second
      pattern.
    maxItems: 1

  st,raise-fault-gpios:
    description:
      A switch that raises the FLG line. While it is inactive, it must not drive
      the line.
    maxItems: 1

  st,external-dimming:
    description:
      Something else dims all outputs together, by pulsing GPWM or VDDA. The
      chip's status between two pulses is the same as with a low VDDA, so the
      driver reports no undervoltage.
    type: boolean

  st,unused-output-mask:
    description:
      Outputs that have no LED, with bit 0 for output 0. They are added to
      unused-outputs. This is for an overlay parameter, which cannot give a list.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 0xffe

required:
  - compatible
  - reg

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/interrupt-controller/irq.h>
    #include <dt-bindings/leds/common.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@21 {
            compatible = "st,aled1262zt";
            reg = <0x21>;
            interrupts-extended = <&gpio 17 IRQ_TYPE_EDGE_RISING>;
            color = <LED_COLOR_ID_RGB>;
            st,framing = "hamming";
            st,rext-ohms = <14700>;
            st,standalone-on-exit;
            st,burn-gpios = <&gpio 27 GPIO_ACTIVE_HIGH>;
        };
    };
