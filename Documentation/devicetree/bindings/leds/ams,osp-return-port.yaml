# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ams,osp-return-port.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: The far end of an OSP loop

maintainers:
  - The ledchain authors

description:
  In a loop, the last node of an OSP chain sends the answers to an SPI controller
  in target mode. This entry is the one device of that controller. The chain's
  entry points to it with ams,return-port.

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
