# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ledchain.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Common properties of a chain of LED driver chips

maintainers:
  - The ledchain authors

description: |
  A chain has nodes (chips, from 1), each with outputs (pins, from 0). A pixel
  (from 0) is an RGB triplet of outputs, or one single-colour output. Pixels are
  numbered in the order of the chain, and outputs that are not in use get none.

  The wiring properties and led-max-microamp hold for every node, unless the
  node's entry under "nodes" has them too.

properties:
  $nodename:
    pattern: "^led-controller(@[0-9a-f]+)?$"

  label:
    description: A name by which programs can tell chains apart.

  chain-length:
    description: The number of nodes. A link that cannot read needs it.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1

  vdd-supply:
    description: The chips' supply.

  enable-gpios:
    description: Active for as long as the chain is in use.
    maxItems: 1

  interrupts:
    description: The fault pin, on chips that have one. It starts a poll at once.
    maxItems: 1

  retain-state-shutdown:
    description: The light stays on at shutdown and when the driver is unbound.
    type: boolean

  retain-state-suspended:
    description: The light stays on during suspend.
    type: boolean

  no-pixel-leds:
    description: Only the pixels that have a child node get an LED class device.
    type: boolean

  no-node-devices:
    description:
      Only the nodes that have an entry under "nodes" get a device of their own,
      with its sensors and its memory. The others are lit and checked as before.
    type: boolean

  max-brightness:
    description:
      The default for all pixels. Above 255 it gives finer steps up to the same
      full duty; below 255 it is a limit. Frames are not affected.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 65535

  led-max-microamp:
    description:
      The most that the LED on one output may get. A chip with a programmable
      current takes its highest setting that is within this.

  color:
    description:
      LED_COLOR_ID_RGB forms a pixel from each three outputs. Any single colour
      makes each output a pixel of that colour. The default depends on the chip.
    $ref: /schemas/types.yaml#/definitions/uint32

  color-order:
    description: The colours of the LEDs on a triplet's outputs, lowest output first.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [rgb, rbg, grb, gbr, brg, bgr]
    default: rgb

  single-color-outputs:
    description:
      Outputs that are a pixel of their own on an RGB node. So are the others of
      their triplet.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 16

  unused-outputs:
    description:
      Outputs with no LED. They stay off, and the rest of their triplet become
      single-colour pixels.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 16

  parallel-outputs:
    description:
      Outputs that are wired together with the one before. Such a set counts as
      one output, and its members share led-max-microamp equally.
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
        description: What is different about one node.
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
      One pixel's LED class device. Its color must be RGB for a triplet, and a
      single colour otherwise. A default-state of "keep" means off.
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
