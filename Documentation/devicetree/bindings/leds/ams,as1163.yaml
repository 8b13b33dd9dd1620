# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ams,as1163.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: A chain of ams OSRAM AS1163 and OSIRE E3731i

maintainers:
  - The ledchain authors

description: |
  The chips have no chip select, so the chain needs its SPI bus to itself.

  On a link that can read, the driver asks each node for its part and for the
  settings in its one-time programmable memory (OTP). On a write-only link,
  describe them with ams,part and the properties that stand for OTP bits.

  Those properties can be given for the whole chain, or in the entry of one
  node. So can ams,output-max-microamp, ams,overtemp-millicelsius,
  ams,overtemp-samples, ams,fast-temperature-updates, ams,sleep-faults and
  ams,adc-in-pin-order.

allOf:
  - $ref: ledchain.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

properties:
  compatible:
    description:
      The part that a node is taken to be, unless ams,part or the node itself
      says otherwise.
    enum:
      - ams,as1163
      - ams,e3731i

  reg:
    maxItems: 1

  spi-max-frequency:
    description:
      An upper limit; the driver picks the rate. Type A needs 4.8 MHz, and type
      B needs 2.4 MHz. USE samples answers at 19.2 MHz. If this limit or the
      dividers of the controller rule that out, it tries 24, 14.4 and 28.8 MHz.
    minimum: 2230000

  chain-length:
    maximum: 1007

  pwm-frequency-hz:
    description:
      At the faster rate, the duty has one bit less of resolution.
    enum: [586, 1172]
    default: 586

  ams,link:
    description:
      How the host is wired to the first node. Only USE gets answers on MISO.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [type-a, type-b, use]
    default: type-a

  ams,return-port:
    description:
      Makes the chain a loop. Points to the SPI target device that receives the
      answers from the last node.
    $ref: /schemas/types.yaml#/definitions/phandle

  ams,min-transfer-size:
    description:
      On type B, pads each telegram to this many bytes, for a controller that
      pauses between the bytes of a shorter transfer. A Raspberry Pi needs 96.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 256
    default: 0

  ams,auto-release:
    description:
      On type B, the board releases both wires as soon as the clock stops. Only
      then does the driver send RESET on that link. Rules out padding with
      ams,min-transfer-size.
    type: boolean

  ams,invert-return-clock:
    description:
      In a loop, the last node inverts the clock of its answers, for an SPI
      target in mode 1 or 2.
    type: boolean

  ams,telegram-gap-ns:
    description:
      The least idle time between two telegrams. A long chain may need more.
    minimum: 8300
    maximum: 60000
    default: 8300

  ams,recover-by-reset:
    description:
      The driver resets the whole chain to bring back a node that has lost
      power, for nodes that do not pass a second INIT on. On a write-only link
      it does so every 16 polls. On type B this needs ams,auto-release.
    type: boolean

  ams,skip-empty-channels:
    description:
      Discovery leaves out each channel that bits 2 to 0 of OTP byte 0x1e mark
      as having no LED, as on the vendor's evaluation boards.
    type: boolean

  ams,skip-discovery:
    description:
      The driver takes the length and the parts from the device tree, even if
      the link can read. Polls then check each node against its description.
    type: boolean

  ams,branches:
    description:
      For a star, which is a chain that splits into branches. Lists the address
      mask of each branch, in rising order. 0 stands for the trunk together with
      branch 0. Needs the USE link.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 8
    items:
      maximum: 7

  ams,branch-lengths:
    description:
      The number of nodes in each branch. A star has this in place of
      chain-length.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 2
    maxItems: 8
    items:
      minimum: 1
      maximum: 128

  ams,dithering:
    description:
      Splits each PWM pulse into eight, which gives 4688 Hz. Needs the slow PWM
      rate. The nodes then no longer change together.
    type: boolean

  ams,sync-gpios:
    description:
      The line that latches the duties. It is wired to B1 of the nodes that have
      a sync pin, and is active low.
    maxItems: 1

  ams,external-sync:
    description:
      Another source pulses the sync pins, and so latches the duties. Every
      AS1163 needs a sync pin. Rules out ams,sync-gpios and ams,dithering.
    type: boolean

  ams,burn-gpios:
    description: Arms the fixture that lowers the supply after the BURN telegram.
    maxItems: 1

  ams,part:
    description: The default is the part that compatible names.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [as1163, e3731i]

  ams,clustering:
    description:
      The value of CH_clustering in the OTP, which joins outputs into clusters.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 7

  ams,haptic:
    description:
      The OTP has haptic_driver set. All outputs then form one cluster, at a
      quarter of the PWM frequency.
    type: boolean

  ams,sync-pin:
    description:
      The OTP has sync_pin_en set, which makes B1 the sync input.
    type: boolean

  ams,i2c-bridge:
    description:
      The OTP has i2c_bridge_en set, which gives R2, G2 and B2 to the I2C
      bridge.
    type: boolean

  ams,output-max-microamp:
    description:
      The highest current of the pins R, G and B of every channel, or of each of
      the nine outputs. An E3731i takes the first three. If led-max-microamp
      applies too, the lower limit counts.
    oneOf:
      - minItems: 3
        maxItems: 3
      - minItems: 9
        maxItems: 9

  ams,overtemp-millicelsius:
    description:
      The temperature above which a node has the fault overtemp. Without it, the
      node keeps its own limit, which is 171 degrees for an AS1163. An E3731i is
      set to 133 degrees at most.
    minimum: 1000
    maximum: 171000

  ams,overtemp-samples:
    description:
      How many measurements in a row must be above that limit. Needs
      ams,overtemp-millicelsius.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 4
    default: 4

  ams,fast-temperature-updates:
    description:
      An E3731i measures its temperature at the faster of its two rates.
    type: boolean

  ams,sleep-faults:
    description:
      The faults that put a node to sleep. The default is overtemp,
      undervoltage, overvoltage and memory.
    $ref: /schemas/types.yaml#/definitions/string-array
    minItems: 1
    maxItems: 7
    items:
      enum: [none, open, short, overtemp, undervoltage, overvoltage, comm, memory]

  ams,adc-in-pin-order:
    description:
      The AS1163 is silicon v1.0, marked A, which numbers its ADC inputs in the
      order of its pins.
    type: boolean

  nodes:
    type: object
    additionalProperties: true

    patternProperties:
      "^node@[0-9a-f]+$":
        type: object
        additionalProperties: true

        properties:
          ams,part:
            description: As for the chain.
            $ref: /schemas/types.yaml#/definitions/string
            enum: [as1163, e3731i]

          ams,clustering:
            description: As for the chain.
            $ref: /schemas/types.yaml#/definitions/uint32
            maximum: 7

          ams,overtemp-samples:
            description:
              As for the chain.
            $ref: /schemas/types.yaml#/definitions/uint32
            minimum: 1
            maximum: 4

          ams,branch-head:
            description:
              The node starts a branch, and has star_net_en set in its OTP. The
              driver assumes this for the first node of every branch except
              branch 0.
            type: boolean

          ams,groups:
            description: The multicast groups that the node joins.
            $ref: /schemas/types.yaml#/definitions/uint32-array
            minItems: 1
            maxItems: 14
            items:
              maximum: 13

          gpio-controller:
            description: Line 0 is the bridge's interrupt pin, an input.

          "#gpio-cells":
            const: 2

          i2c:
            description: The bus behind the node's bridge.
            type: object
            additionalProperties: true

            properties:
              clock-frequency:
                minimum: 75590
                maximum: 1000000
                default: 100000

required:
  - compatible
  - reg

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/leds/common.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@0 {
            compatible = "ams,as1163";
            reg = <0>;
            #address-cells = <1>;
            #size-cells = <0>;
            spi-max-frequency = <4800000>;
            chain-length = <8>;
            color-order = "grb";
            led-max-microamp = <12000>;

            multi-led@0 {
                reg = <0>;
                color = <LED_COLOR_ID_RGB>;
                function = LED_FUNCTION_STATUS;
                linux,default-trigger = "heartbeat";
            };

            nodes {
                #address-cells = <1>;
                #size-cells = <0>;

                node@8 {
                    reg = <8>;
                    single-color-outputs = <6>;
                    unused-outputs = <8>;
                };
            };
        };
    };
