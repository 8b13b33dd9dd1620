# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ams,osp-return-port.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: The far end of an OSP loop

maintainers:
  - The ledchain authors

description:
  The device of an SPI controller in target mode, into which the last node of a
  chain clocks its answers. The chain names it in ams,return-port.

properties:
  compatible:
    const: ams,osp-return-port

  spi-cpha: true
  spi-cpol: true

required:
  - compatible

additionalProperties: false

examples:
  - |
    slave {
        compatible = "ams,osp-return-port";
        spi-cpha;
        spi-cpol;
    };
