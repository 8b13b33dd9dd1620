# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ledchain.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Common properties of a chain of LED driver chips

maintainers:
  - The ledchain authors

description: |
  A chain consists of nodes. A node is one chip, and nodes are counted from 1.
  Each node has outputs, which are its LED pins, counted from 0. A pixel is
  either three outputs for red, green and blue (a triplet), or one output for a
  single colour. Pixels are counted from 0 along the chain. Unused outputs are
  left out.

  The properties color, color-order, single-color-outputs, unused-outputs,
  parallel-outputs and led-max-microamp apply to every node. To give one node
  another value, set the property in its entry under "nodes". A part with
  built-in LEDs takes the first five only from its own entry.

properties:
  $nodename:
    pattern: "^led-controller(@[0-9a-f]+)?$"

  label:
    description: A name by which programs can tell chains apart.

  chain-length:
    description:
      The number of nodes. It is required if the host cannot read from the
      chips.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1

  vdd-supply:
    description: The regulator that powers the chips.

  enable-gpios:
    description:
      A line that the driver holds active while the chain is in use. For chips
      that dim their LEDs by bypassing them, it must switch the LEDs' current
      source.
    maxItems: 1

  interrupts:
    description:
      The fault pin, on chips that have one. When it becomes active, the driver
      checks the chips for faults at once.
    maxItems: 1

  retain-state-shutdown:
    description: The light stays on at shutdown and when the driver is unbound.
    type: boolean

  retain-state-suspended:
    description: The light stays on during suspend.
    type: boolean

  no-pixel-leds:
    description:
      Only the pixels that have their own child entry get an LED class device.
      Frames still set all pixels.
    type: boolean

  no-node-devices:
    description:
      Only the nodes that have an entry under "nodes" get a node device in
      sysfs, with its sensors and its memory. The driver still lights and checks
      all nodes.
    type: boolean

  max-brightness:
    description:
      The max_brightness of every pixel whose entry does not set its own. With
      255 or more, the highest brightness is fully on, and a larger number gives
      finer steps. A number below 255 limits the light to that many 255ths.
      Frames are not affected.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 65535

  led-max-microamp:
    description:
      The highest current that the LED on one output may get. If the chip can
      set its current, the driver picks the highest setting that does not exceed
      this.

  color:
    description:
      With LED_COLOR_ID_RGB, every three outputs form one pixel. With a single
      colour, each output is a pixel of that colour. The default depends on the
      chip.
    $ref: /schemas/types.yaml#/definitions/uint32

  color-order:
    description: The colours of the LEDs on a triplet's outputs, lowest output first.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [rgb, rbg, grb, gbr, brg, bgr]
    default: rgb

  single-color-outputs:
    description:
      Outputs of an RGB node that are single-colour pixels. The other outputs of
      the same triplet become single-colour pixels too.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 16

  unused-outputs:
    description:
      Outputs that have no LED. They stay off. The other outputs of the same
      triplet become single-colour pixels.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 16

  parallel-outputs:
    description:
      Each output in this list is wired in parallel with the output before it.
      Outputs that are wired together form a bundle. A bundle counts as one
      output, and led-max-microamp is divided equally among its pins.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 15

  "#address-cells":
    const: 1

  "#size-cells":
    const: 0

  nodes:
    type: object
    additionalProperties: false

    properties:
      "#address-cells":
        const: 1

      "#size-cells":
        const: 0

    patternProperties:
      "^node@[0-9a-f]+$":
        description:
          The settings in which one node differs from the rest of the chain.
        type: object
        additionalProperties: true

        properties:
          reg:
            description: The node's number.
            items:
              - minimum: 1

          led-max-microamp: true
          color: true
          color-order:
            enum: [rgb, rbg, grb, gbr, brg, bgr]
          single-color-outputs: true
          unused-outputs: true
          parallel-outputs: true

        required:
          - reg

patternProperties:
  "^(multi-)?led@[0-9a-f]+$":
    description:
      The settings of one pixel's LED class device. Its color must be RGB for a
      triplet, and a single colour otherwise. A default-state of "keep" has the
      same effect as "off".
    type: object
    $ref: common.yaml#
    unevaluatedProperties: false

    properties:
      reg:
        description: The pixel's number.
        maxItems: 1

    required:
      - reg

additionalProperties: true
