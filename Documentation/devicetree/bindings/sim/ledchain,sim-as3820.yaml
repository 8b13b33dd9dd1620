# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/sim/ledchain,sim-as3820.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Model of a daisy chain of ams AS3820

maintainers:
  - The ledchain authors

description:
  A child of a virtual SPI bus. Documentation/models/as3820.md describes its
  behaviour.

properties:
  compatible:
    const: ledchain,sim-as3820

  reg:
    description: The chip select.
    maxItems: 1

  chain-length:
    description:
      The number of chips. The default is the chain-length in the driver's
      entry.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 62

  ledchain,as3820e:
    description:
      The chips are the AS3820E, which starts in direct PWM mode with its
      outputs on.
    type: boolean

  ledchain,block-needs-more-filler:
    description:
      Chip k, from the second on, drops a write of several registers that is
      addressed to it and has fewer than k filler bytes.
    type: boolean

  ledchain,clock-stops-high:
    description:
      When the PWM clock stops, every output that has a pulse stays fully on. By
      default all are dark.
    type: boolean

  ledchain,comparator-sees-off-outputs:
    description:
      An output whose CURR bit is 0 trips its short comparator, as follows from
      figure 18. By default it keeps the comparator from working, as follows
      from figure 19.
    type: boolean

  ledchain,dcdcen-powers-leds:
    description:
      The LEDs of the whole chain are dark while DCDCEN of chip 1 is low.
    type: boolean

  ledchain,direct-duty:
    description:
      The duty of the signal at VSYNC in direct PWM mode. By default it is full
      scale for the AS3820E and 0 otherwise.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 65535

  ledchain,direct-pwm-sticks:
    description:
      The AS3820E cannot leave direct PWM mode.
    type: boolean

  ledchain,exact-filler:
    description:
      The chips drop a write that has more filler than it needs.
    type: boolean

  ledchain,flags-clear-on-zero:
    description:
      Writing 0 to a fault flag clears it. By default, writing 1 does.
    type: boolean

  ledchain,harsh:
    description:
      Sets each flag that selects a harsher reading of the datasheet, as far as
      one driver can be right under all of them.
    type: boolean

  ledchain,hsync-hz:
    description: The rate of HSYNC, or 0 for no signal.
    default: 0
    maximum: 2000000

  ledchain,id:
    description:
      The chips' ID, with register 0x58 in the high byte and 0x57 in the low
      byte.
    $ref: /schemas/types.yaml#/definitions/uint32
    default: 0x20a0
    maximum: 0xffff

  ledchain,locks-hide-registers:
    description:
      A locked register reads as 0. By default locks do not affect reads.
    type: boolean

  ledchain,long-delay-is-dark:
    description:
      An output stays dark if its delay is as long as the time between two VSYNC
      edges, or longer. By default it runs, and VSYNC does not restart it.
    type: boolean

  ledchain,lqfp44:
    description:
      The chips are in the LQFP44 package, which has no DCDCEN, no MODE3D and no
      comparators to detect shorted LEDs.
    type: boolean

  ledchain,miso-floats:
    description:
      When nothing drives MISO, it carries noise, unless ledchain,miso-rests-low
      is set.
    type: boolean

  ledchain,miso-rests-low:
    description:
      MISO reads as zeros when no chip drives it. By default it reads as ones.
    type: boolean

  ledchain,no-miso:
    description: The last chip's SDO is not wired to the controller.
    type: boolean

  ledchain,open-cuts-pwm:
    description:
      The automatic turn-off of an open output switches the output off, as in
      figure 19. By default it only takes the output out of the feedback, as in
      figure 24.
    type: boolean

  ledchain,period-one-longer:
    description:
      A period lasts one clock longer than its register says.
    type: boolean

  ledchain,pins-read-back:
    description:
      Bits 0 and 3 of register 0x04 read as the levels of DCDCEN and MODE3D. By
      default they read as written.
    type: boolean

  ledchain,pll-stops:
    description:
      The PLL gives no clock without VSYNC. By default it keeps its last rate.
    type: boolean

  ledchain,self-test-runs-on:
    description:
      Clearing the self-test's start bit does not end the test.
    type: boolean

  ledchain,short-outlasts-flag:
    description:
      Clearing the flag of a short does not turn its outputs on again.
    type: boolean

  ledchain,slow-redetection:
    description:
      A cleared open flag is set again only after the output has been high for
      255 steps of the counter and 32 ms more. By default it is set again at
      once.
    type: boolean

  ledchain,switches-wait-for-vsync:
    description:
      The CURR bits wait for VSYNC, as the high times do.
    type: boolean

  ledchain,vsync-drops-write:
    description:
      The write that follows an injected vsync-before-write is lost.
    type: boolean

  ledchain,vsync-hz:
    description: The rate of a free-running VSYNC, or 0 for no signal.
    default: 0
    maximum: 50000

required:
  - compatible
  - reg

additionalProperties: false
