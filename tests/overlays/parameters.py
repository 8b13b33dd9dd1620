#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Tries every parameter of every overlay on the tree of a Pi 3, 4 and 5.

usage: parameters.py DIR PAGE

DIR holds the overlays and pi3.dtb to pi5.dtb. It gets the source of each overlay's result
with all parameters, for the validator. PAGE is the manual, which must list the parameters.
"""

import re
import sys
from collections.abc import Callable
from pathlib import Path

from firmware import Node, Refused, apply, cell_at, cells, load, text

GPIO = 0x40  # the phandle that pi.dts gives the GPIO controller
Changes = dict[str, bytes | None]
Cases = dict[str, Changes]

# What each parameter changes in the chain's node; None removes a property.
CHAIN: Cases = {
    "label=desk": {"label": text("desk")},
    "color=amber": {"color": cells(4)},
    "color=rgb": {"color": cells(9)},
    "color_order=grb": {"color-order": text("grb")},
    "max_brightness=4095": {"max-brightness": cells(4095)},
    "no_pixel_leds": {"no-pixel-leds": b""},
    "no_node_devices": {"no-node-devices": b""},
    "retain": {"retain-state-shutdown": b""},
}
ENABLE: Cases = {
    "enable_pin=22": {"enable-gpios": cells(GPIO, 22, 0)},
    "enable_low_pin=23": {"enable-gpios": cells(GPIO, 23, 1)},
}
LENGTH: Cases = {"length=30": {"chain-length": cells(30)}}
READ_BACK: Cases = {
    "read_back": {"read-back": b"", "chain-length": None},
    "length=5,read_back": {"read-back": b"", "chain-length": cells(5)},
}
CURRENT: Cases = {"max_microamp=24000": {"led-max-microamp": cells(24000)}}
SPI_SPEED: Cases = {"speed=5000000": {"spi-max-frequency": cells(5000000)}}
CASES: dict[str, Cases] = {
    "as1163": CHAIN | ENABLE | LENGTH | CURRENT | SPI_SPEED | {
        "link=use": {"ams,link": text("use"), "ams,min-transfer-size": cells(0),
                     "chain-length": None},
        "length=9,link=type-b": {"ams,link": text("type-b"), "ams,min-transfer-size": cells(96),
                                 "chain-length": cells(9)},
        "part=e3731i": {"ams,part": text("e3731i")},
        "pwm_hz=1172": {"pwm-frequency-hz": cells(1172)},
        "sync_pin=24": {"ams,sync-gpios": cells(GPIO, 24, 1), "ams,sync-pin": b""},
        "r_microamp=12000,g_microamp=6000,b_microamp=3000": {
            "ams,output-max-microamp": cells(12000, 6000, 3000)},
        "overtemp_millicelsius=125000": {"ams,overtemp-millicelsius": cells(125000)},
        "external_sync": {"ams,external-sync": b"", "ams,sync-pin": b""},
        "gap_ns=20000": {"ams,telegram-gap-ns": cells(20000)},
        "recover_by_reset": {"ams,recover-by-reset": b""},
        "skip_empty_channels": {"ams,skip-empty-channels": b""},
    },
    "as3820": CHAIN | ENABLE | LENGTH | READ_BACK | CURRENT | SPI_SPEED | {
        "cs=1": {"reg": cells(1)},
        "pwm_hz=200": {"pwm-frequency-hz": cells(200)},
        "vsync=rising": {"ams,vsync-edge": text("rising")},
        "shunt_microohms=2000000": {"shunt-resistor-micro-ohms": cells(2000000)},
        "fault_pin=25": {"interrupts-extended": cells(GPIO, 25, 8)},
        "no_vsync_detection": {"ams,no-vsync-loss-detection": b""},
        "pwm_clock=hsync": {"ams,pwm-clock": text("hsync")},
        "pwm_period=2250": {"ams,pwm-period": cells(2250)},
        "pll_multiplier=8189": {"ams,pll-multiplier": cells(8189)},
        "direct_pwm": {"ams,direct-pwm": b""},
        "open_action=turn-off": {"ams,open-action": text("turn-off")},
        "unused_mask=0xc000": {"ams,unused-output-mask": cells(0xc000)},
        "dcdcen=push-pull": {"ams,dcdcen-drive": text("push-pull")},
        "bipolar": {"ams,bipolar-transistors": b""},
        "no_ac_feedback": {"ams,no-ac-feedback": b""},
        "default_brightness=300": {"default-brightness": cells(300)},
    },
    "seddled": CHAIN | ENABLE | LENGTH | READ_BACK | SPI_SPEED | {
        "no_periodic_init": {"dominant,no-periodic-init": b""},
    },
    "aled1262": CHAIN | ENABLE | CURRENT | {
        "addr=0x2a": {"reg": cells(0x2a)},
        "speed=400000": {},  # a property of the controller; see check_i2c
        "framing=hamming": {"st,framing": text("hamming")},
        "pwm_hz=110": {"pwm-frequency-hz": cells(110)},
        "rext_ohms=14700": {"st,rext-ohms": cells(14700)},
        "fault_pin=17": {"interrupts-extended": cells(GPIO, 17, 1)},
        "burn_pin=27": {"st,burn-gpios": cells(GPIO, 27, 0)},
        "pattern_pin=5": {"st,otp-select-gpios": cells(GPIO, 5, 0)},
        "raise_fault_pin=6": {"st,raise-fault-gpios": cells(GPIO, 6, 0)},
        "external_dimming": {"st,external-dimming": b""},
        "unused_mask=0xc00": {"st,unused-output-mask": cells(0xc00)},
    },
    "ind83080": CHAIN | ENABLE | LENGTH | {
        "speed=500000": {"current-speed": cells(500000)},
        "pwm_hz=1221": {"pwm-frequency-hz": cells(1221)},
        "zero_byte_break": {"indie,zero-byte-break": b""},
        "id1=0,id2=7,id3=8,id4=15,id5=16,id6=23,id7=24,id8=31":
            {"indie,chip-ids": cells(0, 7, 8, 15, 16, 23, 24, 31)},
        "acknowledge": {"indie,acknowledge-writes": b""},
        "wait_for_pwm": {"indie,wait-for-pwm-period": b""},
        "crc_seed=ones": {"indie,crc-seed": text("ones")},
        "crc_order=big-endian": {"indie,crc-byte-order": text("big-endian")},
        "crc_covers=command-and-data": {"indie,answer-crc-covers": text("command-and-data")},
        "register_order=big-endian": {"indie,register-byte-order": text("big-endian")},
    },
    "virtual": CHAIN | LENGTH | {
        "link=type-b": {"ams,link": text("type-b"), "ams,min-transfer-size": cells(96)},
    },
}

# The default bus of each overlay, and another that only a Pi 4 or 5 has.
BUSES = {"as1163": ("spi0", "spi3"), "as3820": ("spi0", "spi3"), "seddled": ("spi0", "spi3"),
         "aled1262": ("i2c1", "i2c3"), "ind83080": ("uart0", "uart2")}

work, page = map(Path, sys.argv[1:])


def expect(description: str, actual: object, expected: object) -> None:
    if actual != expected:
        print(f"# expected: {expected}\n#      got: {actual}\nnot ", end="")
    print("ok", description)


def boot(*lines: str, model: int = 4) -> Node:
    tree = load(work / f"pi{model}.dtb")
    for line in lines:
        apply(tree, work, "ledchain-" + line)
    return tree


def refusal(attempt: Callable[[], object]) -> str:
    try:
        attempt()
    except Refused as reason:
        return str(reason)
    return "accepted"


def chain_in(tree: Node) -> Node:
    chain, = (node for node in tree.walk() if node.name.startswith("led-controller"))
    return chain


def enabled(node: Node) -> bool:
    return node.properties.get("status", text("okay")) == text("okay")


def devices(tree: Node, bus: str) -> list[str]:
    """What the kernel would create on a bus."""
    controller = tree.find(bus)
    return sorted(n.name for n in controller.children if enabled(controller) and enabled(n))


def changes(name: str, parameters: str, model: int) -> Changes:
    before = chain_in(boot(name, model=model)).properties
    after = chain_in(boot(f"{name},{parameters}", model=model)).properties
    return {key: after.get(key) for key in before | after if before.get(key) != after.get(key)}


def names_in(cell: str) -> list[str]:
    """The parameter in a row's first cell, or all of a range such as `id1=N` to `id8=N`."""
    span = re.match(r"`([a-z]+)(\d)=N` to `\1(\d)=N`", cell)
    if span:
        return [f"{span[1]}{number}" for number in range(int(span[2]), int(span[3]) + 1)]
    return re.findall(r"^`(\w+)", cell)


def documented(name: str) -> set[str]:
    """The parameters in those rows of the page's tables that hold for this overlay."""
    rows = re.findall(r"^\| (`[^|]*)\| ([^|]*) \|", page.read_text().partition(
        "## Overlay parameters")[2].partition("\n## ")[0], re.MULTILINE)
    return {parameter for cell, overlays in rows for parameter in names_in(cell)
            if overlays == "all" or name in overlays.split(", ")
            or (overlays == "all but virtual" and name != "virtual")}


def check_parameters(name: str, cases: Cases) -> None:
    offered = set(load(work / f"ledchain-{name}.dtbo").table("__overrides__"))
    tried = set(re.findall(r"(?:^|,)(\w+)", ",".join(cases)))
    if name in BUSES:
        tried.add("bus")
    expect(f"{name}: every parameter is tried", tried, offered)
    expect(f"{name}: every parameter is in the manual", documented(name), offered)
    for parameters, expected in cases.items():
        expect(f"{name}: {parameters} on a Pi 3, 4 and 5",
               [changes(name, parameters, model) for model in (3, 4, 5)], [expected] * 3)
    for kind, line in ("default", name), ("full", ",".join([name, *cases])):
        (work / f"{name}-{kind}.dts").write_text("/dts-v1/;\n" + boot(line).source())


def check_buses(name: str, default: str, other: str) -> None:
    chain = chain_in(boot(name)).name
    for model in 3, 4, 5:
        expect(f"{name}: is on {default} of a Pi {model}",
               chain in devices(boot(name, model=model), default), True)
    for model in 4, 5:
        tree = boot(f"{name},bus={other}", model=model)
        expect(f"{name}: moves to {other} of a Pi {model}, and leaves {default} as it was",
               (devices(tree, other), tree.find(default)),
               ([chain], boot(model=model).find(default)))
    expect(f"{name}: a Pi 3 has no {other}",
           refusal(lambda: boot(f"{name},bus={other}", model=3)), f"no alias {other}")


def check_spidev() -> None:
    for line, expected in {
        "as1163": ["led-controller@0"],
        "seddled": ["led-controller@0"],
        "as3820": ["led-controller@0", "spidev@1"],
        "as3820,cs=0": ["led-controller@0", "spidev@1"],
        "as3820,cs=1": ["led-controller@1", "spidev@0"],
    }.items():
        expect(f"{line}: spidev stays only where it does not clash",
               devices(boot(line), "spi0"), expected)
    expect("as3820: two chains share a bus", devices(boot("as3820", "as3820,cs=1"), "spi0"),
           ["led-controller@0", "led-controller@1"])


def check_i2c() -> None:
    tree = boot("aled1262,speed=400000", "aled1262,addr=0x2a")
    expect("aled1262: two chips share a bus", devices(tree, "i2c1"),
           ["led-controller@20", "led-controller@2a"])
    expect("aled1262: speed is the bus clock",
           cell_at(tree.find("i2c1").properties["clock-frequency"]), 400000)


def check_refusals() -> None:
    for line, reason in {
        "as1163,link=can": "can is not in {type-a,type-b,use}",
        "as3820,cs=2": "2 is not in {0,1}",
        "seddled,max_microamp=5000": "no parameter max_microamp",
    }.items():
        expect(f"{line} is refused", refusal(lambda: boot(line)), reason)


def check_page() -> None:
    for line in sorted(set(re.findall(r"dtoverlay=ledchain-([\w,=-]+)", page.read_text()))):
        expect(f"the manual's {line} applies", refusal(lambda: boot(line)), "accepted")


expect("every overlay is tried", {path.stem for path in work.glob("*.dtbo")},
       {f"ledchain-{name}" for name in CASES})
for overlay in CASES:
    check_parameters(overlay, CASES[overlay])
for overlay in BUSES:
    check_buses(overlay, *BUSES[overlay])
check_spidev()
check_i2c()
check_refusals()
check_page()
