# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/sim/ledchain,sim-bus.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: A virtual bus with models of LED chips on it

maintainers:
  - The ledchain authors

description:
  The child named after the bus is the controller, and holds the devices that
  drivers bind to. Each model answers at the chip select or address in its reg.

properties:
  compatible:
    enum:
      - ledchain,sim-i2c
      - ledchain,sim-spi
      - ledchain,sim-uart

  clock-frequency:
    description:
      SPI; a core clock that is divided by an even number. I2C; the bus clock.

  ledchain,pi-like:
    description:
      SPI; a 500 MHz core clock, a ninth clock after each byte of a transfer
      below 96 bytes, and 65532 bytes at most.
    type: boolean

  ledchain,max-transfer-size:
    description: SPI; the longest transfer, in bytes.
    $ref: /schemas/types.yaml#/definitions/uint32

  ledchain,mosi-rests-low:
    description: SPI; the level between transfers, which is otherwise high.
    type: boolean

  ledchain,echo:
    description: UART; the port receives what it sends.
    type: boolean

  ledchain,no-break-control:
    description: UART; the port cannot make a break.
    type: boolean

  ledchain,rx-chunk-size:
    description: UART; the most bytes that the driver is given at once.
    $ref: /schemas/types.yaml#/definitions/uint32

  gpio-controller:
    description: Each model has eight lines for its side pins, in the order of reg.

  "#gpio-cells":
    const: 2

  interrupt-controller: true

  "#interrupt-cells":
    const: 2

  "#address-cells":
    const: 1

  "#size-cells":
    const: 0

patternProperties:
  "^(i2c|serial|spi|spi-target)$":
    type: object
    additionalProperties: true

  "^model(@[0-9a-f]+)?$":
    type: object
    additionalProperties: true

required:
  - compatible

additionalProperties: false
