# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/sim/ledchain,sim-bus.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: A virtual bus with models of LED chips on it

maintainers:
  - The ledchain authors

description:
  A simulated SPI, I2C or serial bus. The child entry "spi", "i2c" or "serial"
  is the controller, and holds the devices that the drivers bind to. Each child
  entry "model" simulates the chips of one of those devices. Its reg is the same
  as that of the device.

properties:
  compatible:
    enum:
      - ledchain,sim-i2c
      - ledchain,sim-spi
      - ledchain,sim-uart

  clock-frequency:
    description:
      For SPI, the core clock, which the controller divides by an even number.
      Without it, the controller runs at exactly the rate that is asked for. For
      I2C, the bus clock, which is 100 kHz by default.

  ledchain,pi-like:
    description:
      For SPI. The controller behaves like a Raspberry Pi's. Its core clock is
      500 MHz, it pauses for one clock after each byte of a transfer shorter
      than 96 bytes, and a transfer can have 65532 bytes at most.
    type: boolean

  ledchain,max-transfer-size:
    description: For SPI. The most bytes that one transfer can have.
    $ref: /schemas/types.yaml#/definitions/uint32

  ledchain,mosi-rests-low:
    description: For SPI. MOSI is low between transfers. By default it is high.
    type: boolean

  ledchain,echo:
    description: For a UART. The port receives every byte that it sends.
    type: boolean

  ledchain,no-break-control:
    description: For a UART. The port cannot send a break, and refuses to.
    type: boolean

  ledchain,ignores-break:
    description:
      For a UART. The port cannot send a break, but reports success. Real ports
      without break control do this.
    type: boolean

  ledchain,tx-delay-us:
    description: For a UART. How long the transmitter takes to start after a write.
    default: 0

  ledchain,rx-chunk-size:
    description:
      For a UART. The most received bytes that the port hands to the driver at
      once.
    $ref: /schemas/types.yaml#/definitions/uint32

  gpio-controller:
    description:
      Offers the chips' other pins, such as a fault pin, as GPIO lines. Each
      model gets eight lines, in the order of the models' reg.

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
