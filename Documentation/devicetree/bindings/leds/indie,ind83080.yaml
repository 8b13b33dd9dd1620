# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/indie,ind83080.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: indie iND83080 matrix LED controllers on an ELINS bus

maintainers:
  - The ledchain authors

description:
  Up to 32 chips on one UART, each with twelve bypass switches and 12-bit PWM.
  This entry is a child of the serial port's. With neither chain-length nor
  indie,chip-ids, the chain consists of all chips that answer, in the order of
  their ids. A chip without its supply cannot bypass its LEDs, so they are fully
  on. enable-gpios must therefore switch the LEDs' current source, and never the
  chips. vdd-supply is the chips' own supply.

allOf:
  - $ref: ledchain.yaml#

properties:
  compatible:
    const: indie,ind83080

  chain-length:
    description: The number of chips. Without indie,chip-ids, their ids count up from 0.
    maximum: 32

  indie,chip-ids:
    description: The id of each node, as its ADDR pins set it.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 32
    items:
      maximum: 31

  current-speed:
    description: The baud rate to switch the chips to. By default they keep their own.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [31250, 62500, 125000, 250000, 500000, 1000000]

  indie,zero-byte-break:
    description:
      The port's break signal does not reach the chips. The host sends a zero
      byte at half the baud rate instead. Detected if absent.
    type: boolean

  indie,wait-for-pwm-period:
    description:
      After each frame, the host waits for one PWM period before it sends the
      next. No chip then skips a frame, but the highest frame rate is lower.
    type: boolean

  indie,acknowledge-writes:
    description: A chip answers each write that is addressed to it alone.
    type: boolean

  indie,crc-seed:
    description: The CRC's initial value, 0x0000 or 0xffff. Detected if absent.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [zeros, ones]

  indie,crc-byte-order:
    description: The order of the CRC's two bytes on the wire. Detected if absent.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [little-endian, big-endian]

  indie,answer-crc-covers:
    description: The bytes that the CRC of a chip's answer covers. Detected if absent.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [data, command-and-data]

  indie,register-byte-order:
    description: The order of a register's four bytes on the wire. Detected if absent.
    $ref: /schemas/types.yaml#/definitions/string
    enum: [little-endian, big-endian]

  pwm-frequency-hz:
    description:
      The PWM frequency of all chips. By default, the one in the first chip's
      non-volatile memory (MTP).
    enum: [153, 163, 174, 188, 203, 222, 244, 271, 305, 349, 407, 488, 610, 814, 1221, 2441]

  indie,phase-shift-clocks:
    description:
      How far the pulses of the three outputs of a block are shifted against
      each other. A PWM period has 4096 clocks.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [64, 128, 256, 341]
    default: 256

  indie,short-deglitch-us:
    description:
      How long an LED must be on with no voltage across it before the chip
      flags it as shorted.
    enum: [32, 64, 128, 256]
    default: 128

  indie,watchdog-timeout-ms:
    description:
      How long the bus may be silent before a chip enters limp-home mode, in
      which it shows fixed levels from its MTP. It must be at least 16 at 125000
      baud, 32 at 62500 baud, and 65 at 31250 baud.
    enum: [8, 16, 32, 65, 131, 262, 524, 1048]
    default: 1048

  indie,limp-home-timeout-ms:
    description:
      When no frame has come for this long, the host stops feeding the watchdog.
      0 means never.
    maximum: 86400000
    default: 0

  indie,limp-home-on-exit:
    description:
      The chips show their limp-home levels after the host has stopped driving
      them or has shut down. Without this property they stay dark.
    type: boolean

required:
  - compatible

unevaluatedProperties: false

examples:
  - |
    serial {
        led-controller {
            compatible = "indie,ind83080";
            indie,chip-ids = <0 7 8 15>;
            current-speed = <500000>;
            pwm-frequency-hz = <610>;
            indie,limp-home-timeout-ms = <200>;
            indie,limp-home-on-exit;
        };
    };
