# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ams,as3820.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: ams AS3820 backlight controllers in an SPI daisy chain

maintainers:
  - The ledchain authors

description:
  Each chip drives 16 external current sinks. Each sink has its own PWM
  generator, and one DAC sets the current of all. The interrupt is the xFAULT
  pin. A property that is allowed in a node's child entry can also be given in
  the chain's entry, and then applies to all nodes.

allOf:
  - $ref: ledchain.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#
  - $ref: '#/$defs/chip'

properties:
  compatible:
    const: ams,as3820

  reg:
    maxItems: 1

  spi-max-frequency:
    maximum: 10000000

  chain-length:
    maximum: 62

  read-back:
    description: The last chip's SDO is wired to MISO.
    type: boolean

  gpio-controller: true

  '#gpio-cells':
    description: DCDCEN and MODE3D of node K are lines 2K - 2 and 2K - 1.
    const: 2

  gpio-line-names:
    minItems: 1
    maxItems: 124

  default-brightness:
    description:
      The backlight's brightness after the probe. The default gives 250 mV
      across the largest sense resistor, or less if led-max-microamp requires
      it.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 1023

  pwm-frequency-hz:
    description:
      Sets the PWM period from a frequency. It needs the internal clock, and
      makes that the default.
    minimum: 62
    maximum: 250000

  ams,dac-reference-microvolt:
    description: The full scale of the DAC.
    enum: [500000, 800000]
    default: 500000

  ams,direct-pwm:
    description:
      The VSYNC pin carries the PWM signal for all outputs, as the AS3820E
      expects after reset.
    type: boolean

  ams,immediate-updates:
    description:
      Frames do not wait for VSYNC, which serves only the PLL and the detection
      of its loss. The chip then ignores ams,pwm-delays.
    type: boolean

  ams,no-vsync-loss-detection:
    description: The outputs stay on if VSYNC is missing.
    type: boolean

  ams,pll-multiplier:
    description:
      The number of PWM clocks in one VSYNC period. The default is
      ams,pwm-period minus 1.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 65535

  ams,pwm-clock:
    description:
      The source of the PWM clock. It is the chip's 500 kHz oscillator, the
      HSYNC pin, or a PLL that multiplies VSYNC. The default is pll with
      ams,vsync-edge and without pwm-frequency-hz, and otherwise internal.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [internal, hsync, pll]

  ams,pwm-inverted:
    description:
      Each pulse lies at the end of its period. The period must not be above
      4095.
    type: boolean

  ams,pwm-period:
    description: The PWM period in clocks. A pulse lasts at most 4095 clocks.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 2
    maximum: 8191
    default: 4095

  ams,vsync-edge:
    description: VSYNC is wired, and frames take effect at this edge.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [rising, falling]

  ams,vsync-loss-detection:
    description:
      The chip turns its outputs off if VSYNC is missing for 100 ms. This is the
      default with ams,vsync-edge.
    type: boolean

  nodes:
    type: object
    patternProperties:
      '^node@[0-9a-f]+$':
        type: object
        $ref: '#/$defs/chip'
        unevaluatedProperties: false

        properties:
          reg: true
          color: true
          color-order: true
          led-max-microamp: true
          parallel-outputs: true
          single-color-outputs: true
          unused-outputs: true

patternProperties:
  '-hog(-[0-9]+)?$':
    type: object
    required:
      - gpio-hog

required:
  - compatible
  - reg

anyOf:
  - required: [chain-length]
  - required: [read-back]

dependencies:
  led-max-microamp: [shunt-resistor-micro-ohms]
  ams,immediate-updates: ['ams,vsync-edge']
  ams,no-vsync-loss-detection: ['ams,vsync-edge']
  ams,pll-multiplier: ['ams,vsync-edge']
  ams,vsync-loss-detection: ['ams,vsync-edge']

unevaluatedProperties: false

$defs:
  chip:
    properties:
      shunt-resistor-micro-ohms:
        description:
          The sense resistor of each output. If a node's entry has it, the
          chain's entry must have it too, for the other nodes.
        minimum: 1

      ams,current-permille:
        description:
          The chip's current, in thousandths of the current that the backlight's
          brightness sets.
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1
        maximum: 1000
        default: 1000

      ams,unused-output-mask:
        description:
          Outputs that have no LED, with bit 0 for output 0. They are added to
          those in unused-outputs. This form is for overlay parameters, which
          cannot give a list of cells.
        $ref: /schemas/types.yaml#/definitions/uint32
        maximum: 0xffff

      ams,dcdcen-drive:
        description:
          DCDCEN enables the converter for the LED supply. It is high while the
          chain runs, and is driven in this way. It is then neither a GPIO line
          nor a comparator's input.
        $ref: /schemas/types.yaml#/definitions/string
        enum: [open-drain, push-pull]

      ams,package:
        description: The LQFP44 lacks DCDCEN, MODE3D and the short comparators.
        $ref: /schemas/types.yaml#/definitions/string
        enum: [qfn48, lqfp44]
        default: qfn48

      ams,bipolar-transistors:
        description: The current sinks are NPN transistors rather than FETs.
        type: boolean

      ams,no-ac-feedback:
        description:
          Switches the current sinks' AC feedback off. ams,bipolar-transistors
          does that too, and also compensates for the base current.
        type: boolean

      ams,dac-unbuffered:
        description: Bypasses the buffer behind the DAC.
        type: boolean

      ams,slew-time-us:
        description: How long an output takes to change by 250 mV.
        enum: [2, 4, 8, 16]
        default: 16

      ams,pwm-delays:
        description:
          The clocks from VSYNC to each output's pulse. By default the outputs
          in use are spread evenly over the period.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 16
        maxItems: 16
        items:
          maximum: 4095

      ams,fb2-outputs:
        description: The outputs that belong to FB2 rather than FB1.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 1
        maxItems: 16
        items:
          maximum: 15

      ams,no-feedback-outputs:
        description:
          The outputs that take no part in regulating the LED supply. The chip
          cannot detect that they are open.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 1
        maxItems: 16
        items:
          maximum: 15

      ams,fb1-microamp:
        description: FB1 starts in manual mode, and sinks this current.
        maximum: 255

      ams,fb2-microamp:
        description: FB2 starts in manual mode, and sinks this current.
        maximum: 255

      ams,fb-trip-sixths:
        description: The gate voltage, in sixths of VDD, above which the supply is raised.
        $ref: /schemas/types.yaml#/definitions/uint32
        enum: [2, 3, 4, 5]
        default: 5

      ams,fb-up-step-us:
        description: The time that a feedback counter takes for one step up.
        enum: [16, 64, 256, 1024]
        default: 256

      ams,fb-down-step-us:
        description: The time that a feedback counter takes for one step down.
        enum: [512, 2048, 4096, 8192]
        default: 2048

      ams,no-open-detection:
        description: The chip does not detect open outputs.
        type: boolean

      ams,open-action:
        description:
          What the chip does about an open output. With report it only sets a
          flag, and the LED supply stays at its maximum. With turn-off it also
          takes the output out of the feedback, and may switch it off. With
          retry it does that too, and tries the output again from time to time.
          The default is retry, or report with ams,no-open-detection.
        $ref: /schemas/types.yaml#/definitions/string
        enum: [report, turn-off, retry]

      ams,short-test-action:
        description:
          What the chip does about an output that fails the self-test for
          shorts. With report it only sets a flag. With turn-off it also turns
          the output off. With retry it does that too, and tries the output
          again from time to time.
        $ref: /schemas/types.yaml#/definitions/string
        enum: [report, turn-off, retry]
        default: report

      ams,short-test-steps:
        description: The number of steps by which the self-test lowers the feedback counters.
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1
        maximum: 255
        default: 255

      ams,short-test-step-us:
        description: The time for each of those steps.
        enum: [64, 128]
        default: 64

      ams,short-test-wait-frames:
        description:
          How many VSYNC pulses the self-test waits for after its last step. The
          default is 2 with ams,vsync-edge, and otherwise 0.
        $ref: /schemas/types.yaml#/definitions/uint32
        maximum: 3

      ams,short-comparators:
        description:
          The feedback loops whose outputs a comparator checks for shorts. The
          comparator's input is DCDCEN for FB1, and MODE3D for FB2. The default
          is none. With ams,direct-pwm it is both, or fb2 with ams,dcdcen-drive.
        $ref: /schemas/types.yaml#/definitions/string
        enum: [none, fb1, fb2, both]

      ams,short-comparator-microvolt:
        description: The comparators' threshold, behind a resistor of 100 kilohms.
        enum: [2000000, 3000000, 4000000, 5000000, 6000000, 7000000, 8000000,
               9000000, 10000000, 11000000, 12000000, 13000000]
        default: 12000000

      ams,short-comparator-action:
        description:
          What the chip does when a comparator finds a short. With report it
          only sets a flag. With turn-off it also turns the loop's outputs off.
          With retry it does that too, and tries them again from time to time.
          The default is report, or turn-off with ams,direct-pwm.
        $ref: /schemas/types.yaml#/definitions/string
        enum: [report, turn-off, retry]

      ams,no-overtemp-turn-off:
        description: The outputs stay on above 140 degrees Celsius.
        type: boolean

      ams,no-undervoltage-turn-off:
        description: The outputs stay on when VDD is too low.
        type: boolean

      ams,fault-pin-drive:
        description: How xFAULT is driven.
        $ref: /schemas/types.yaml#/definitions/string
        enum: [open-drain, push-pull, 'off']
        default: open-drain

examples:
  - |
    #include <dt-bindings/interrupt-controller/irq.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@0 {
            compatible = "ams,as3820";
            reg = <0>;
            spi-max-frequency = <10000000>;
            chain-length = <2>;
            read-back;
            interrupts = <25 IRQ_TYPE_LEVEL_LOW>;
            shunt-resistor-micro-ohms = <2000000>;
            led-max-microamp = <150000>;
            ams,vsync-edge = "rising";
            ams,dcdcen-drive = "push-pull";

            nodes {
                #address-cells = <1>;
                #size-cells = <0>;

                node@2 {
                    reg = <2>;
                    shunt-resistor-micro-ohms = <1500000>;
                    unused-outputs = <14 15>;
                    ams,fb2-outputs = <8 9 10 11 12 13>;
                };
            };
        };
    };
