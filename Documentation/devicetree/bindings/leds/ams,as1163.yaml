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

  ams,part and the properties that stand for OTP bits describe what a link that
  can read finds out by itself. Each of them, like ams,sleep-faults and
  ams,adc-in-pin-order, may be given for the chain or for a node.

allOf:
  - $ref: ledchain.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

properties:
  compatible:
    description: Names the part that a node is unless something else is known.
    enum:
      - ams,as1163
      - ams,e3731i

  reg:
    maxItems: 1

  spi-max-frequency:
    description:
      A ceiling; the driver picks the rate. Type A needs 4.8 MHz and type B 2.4.
      USE listens at 19.2 MHz, or at 24, 14.4 or 28.8 where the controller's
      dividers or this ceiling rule that out.
    minimum: 2230000

  chain-length:
    maximum: 1007

  pwm-frequency-hz:
    description: The faster rate has one bit less.
    enum: [586, 1172]
    default: 586

  ams,link:
    description: How the first node is wired. Only USE mode answers on MISO.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [type-a, type-b, use]
    default: type-a

  ams,return-port:
    description: Closes a loop; the port into which the last node answers.
    $ref: /schemas/types.yaml#/definitions/phandle

  ams,min-transfer-size:
    description:
      On type B, pads each telegram to this many bytes, for a controller that
      pauses between the bytes of a shorter transfer. A Raspberry Pi needs 96.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 256
    default: 0

  ams,skip-discovery:
    description:
      Takes length and parts from here even if the link can read. Polling then
      checks each node against its description.
    type: boolean

  ams,branches:
    description:
      The address masks of a star's branches, in rising order. 0 stands for the
      trunk together with branch 0. Needs USE mode.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 8
    items:
      maximum: 7

  ams,branch-lengths:
    description: In place of chain-length, the number of nodes of each branch.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 2
    maxItems: 8
    items:
      minimum: 1
      maximum: 128

  ams,dithering:
    description:
      Spreads each pulse over eight, at 4688 Hz. Needs the slow PWM rate, and the
      nodes no longer change together.
    type: boolean

  ams,sync-gpios:
    description: Wired to B1 of the nodes that have a sync pin; active low.
    maxItems: 1

  ams,burn-gpios:
    description: Arms the fixture that lowers the supply after the BURN telegram.
    maxItems: 1

  ams,part:
    description: The default is the part that compatible names.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [as1163, e3731i]

  ams,clustering:
    description: The OTP's CH_clustering.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 7

  ams,haptic:
    description: The OTP's haptic_driver is set.
    type: boolean

  ams,sync-pin:
    description: The OTP's sync_pin_en is set.
    type: boolean

  ams,i2c-bridge:
    description: The OTP's i2c_bridge_en is set.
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
    description: The AS1163 is silicon v1.0, marked A, which numbers its ADC inputs so.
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

          ams,branch-head:
            description:
              The OTP's star_net_en is set. That is understood for the first
              node of each branch but branch 0.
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
