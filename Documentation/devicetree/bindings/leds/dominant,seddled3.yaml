# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/dominant,seddled3.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Chain of Dominant seddLED3.0 RGB LEDs

maintainers:
  - The ledchain authors

description:
  Up to 4079 RGB LEDs that use the ISELED protocol. MOSI drives the first LED's
  SIO1_P through an open-drain buffer, and MISO may sample the same line. The
  SPI controller's clock must run without gaps between bytes. The LEDs have no
  chip select, so no other device may share the controller.

properties:
  compatible:
    const: dominant,seddled3

  reg:
    maxItems: 1

  spi-max-frequency:
    description:
      The highest rate that may be used. Colours are sent at 1.75 to 2.01 MHz.
      Replies are sampled at 8 times that rate or, if that is not possible, at
      6, 10, 12 or 16 times.
    minimum: 1750000

  chain-length:
    description:
      The number of LEDs. Without read-back it must count all that are
      connected, because the host works out from it how long their replies take.
    maximum: 4079

  read-back:
    description: SIO1_P is wired to MISO.
    type: boolean

  dominant,init-config:
    description:
      The data of the INIT command, which chooses the CRC, the phase shift and
      the temperature compensation. Its layout is in Inova's AN-INLC_04. The
      default is the only value that is publicly known to work.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 0xffffff
    default: 5

  dominant,no-crc:
    description: The value of dominant,init-config turns the CRC off.
    type: boolean

  dominant,no-periodic-init:
    description:
      The host does not repeat INIT to look for LEDs that have lost power and
      come back. This is for LEDs that blink at a second INIT or pass it on
      unchanged, and for long chains on which INIT holds up frames for too long.
    type: boolean

  led-max-microamp: false

  nodes:
    type: object
    additionalProperties: true

    patternProperties:
      "^node@[0-9a-f]+$":
        type: object
        additionalProperties: true

        properties:
          dominant,raw-temp-at-25c:
            description:
              The raw temperature that this LED reports at 25 degrees Celsius.
              It differs from one LED to the next. This needs read-back.
            $ref: /schemas/types.yaml#/definitions/uint32
            minimum: 1
            maximum: 4095

required:
  - compatible
  - reg

anyOf:
  - required: [chain-length]
  - required: [read-back]

dependencies:
  dominant,no-crc: [ 'dominant,init-config' ]

allOf:
  - $ref: ledchain.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

unevaluatedProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@0 {
            compatible = "dominant,seddled3";
            reg = <0>;
            spi-max-frequency = <16000000>;
            read-back;
        };
    };
