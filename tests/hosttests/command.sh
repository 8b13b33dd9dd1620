#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The ledchain command on a fake tree: its JSON, its operands, and its installation.
set -u
. tests/lib/fake-root.sh

class=sys/class/ledchain

frame() {
	od -An -v -tu2 --endian=little "$root/dev/ledchain2_16" | xargs
}

# json FILTER ARG...: Perl's parser, unlike jq, refuses all that is not JSON in UTF-8.
json() {
	ledchain --json "${@:2}" >"$work/json"
	perl -MJSON::PP -ne 'decode_json($_)' "$work/json" && jq -ac "$1" "$work/json"
}

# Prints tsort's complaint, given each pair of a file and one whose symbol it uses.
circles() {
	mkdir "$work/objects"
	(cd "$work/objects" && cc -c -D_GNU_SOURCE '-D__printf(a,b)=' -DLEDCHAIN_VERSION='""' \
		"$OLDPWD"/tools/ledchain/*.c && nm -A -g ./*.o) | awk '
		{ sub(/:.*/, "", $1) }
		$2 == "U" { used[$1 " " $3] = $3; next }
		{ home[$3] = $1 }
		END { for (use in used) if (used[use] in home) {
			split(use, words)
			print words[1], home[used[use]]
		} }' | { tsort >"$work/order"; } 2>&1
	grep -q main.o "$work/order" || echo "no symbols were read"
}

check "builds without a warning" build_command
expect "no files of the command call each other in a circle" "$(circles)" ""
expect "--version gives the tree's version" "$("$work/ledchain" --version)" "ledchain $(tools/version)"
mkdir "$root"
expect "no chain is an empty list" "$(json . list)" "[]"
expect "and gives 3" "$(status_of ledchain list) $(status_of ledchain set red)" "3 3"

fake_chain 2
while read -r color values; do
	ledchain set "$color"
	expect "set $color" "$(frame)" "$values"
done <<'END'
red 65535 0 0 65535 65535 0 0
#0180Ff 257 32896 65535 65535 257 32896 65535
102030 4112 8224 12336 12336 4112 8224 12336
1,2,3 257 514 771 771 257 514 771
128 32896 32896 32896 32896 32896 32896 32896
0,100%,1% 0 65535 655 65535 0 65535 655
OFF 0 0 0 0 0 0 0
END
ledchain set blue 1-
expect "an open range reaches the end" "$(frame)" "0 0 0 65535 0 0 65535"
expect "view gives the pixels" "$(json .pixels view)" "[[0,0,0],[65535],[0,0,65535]]"

for color in "" pink 256 101% 1,2 1,2,3,4 1,2,256 12345 ff00000 ff00fg 0x1234 4294967297; do
	expect "refuses the colour '$color'" "$(status_of ledchain set "$color")" 2
done
for pixels in "" 3 3- 0-3 2-1 "0," ,0 0,,1 0-1-2 a "0 1" 0-4294967295 4294967296; do
	expect "refuses the pixels '$pixels'" "$(status_of ledchain set red "$pixels")" 2
done
while read -ra words; do
	expect "refuses '${words[*]}'" "$(status_of ledchain "${words[@]}")" 2
done <<'END'

glow
set
set red 0 1
set red --json
list 0
list --colour
test
test disco
test walk --level 101
test walk --step 0
watch --seconds nan
watch --seconds -1
watch --count
END
expect "none of that changed the frame" "$(frame)" "0 0 0 65535 0 0 65535"
expect "a full disk gives 4" "$(ledchain list 2>/dev/null >/dev/full; echo $?)" 4
ledchain test walk --step 1 --seconds 50 2>/dev/null | true
expect "a test whose reader leaves puts the frame back" "$(frame)" "0 0 0 65535 0 0 65535"

fake_chain 10
attributes $class/ledchain10 faults=unknown label=$'a"b\\c\t\xc3\xa4\xff\xed\xa0\x80\xe2'
attributes $class/ledchain10/node1 faults=unknown faults_seen=unknown
attributes $class/ledchain2 faults="open overtemp" label=10
attributes $class/ledchain2/node2 faults="open overtemp" faults_seen="open overtemp reset" \
	open_outputs=0,4-5
attributes $class/ledchain2/device/hwmon/hwmon3 temp1_label=node1 temp1_input=-5500 \
	temp2_label="node2 die" temp2_input=90000 temp3_label="node2 pad" temp3_input=40000

expect "list sorts by number" "$(json 'map([.name, .faults])' list)" \
	'[["ledchain2",["open","overtemp"]],["ledchain10",null]]'
expect "any label makes valid JSON" "$(json '.[1].label' list)" \
	'"a\"b\\c\t\u00e4\ufffd\ufffd\ufffd\ufffd\ufffd"'
expect "a number goes before a label" "$(json 'map(.name)' list -c 10)" '["ledchain10"]'
expect "a device's path chooses too" "$(json 'map(.name)' list -c /dev/ledchain2)" '["ledchain2"]'
expect "status gives each node's hottest sensor" \
	"$(json '[.[].nodes[].temp_millicelsius]' status)" "[-5500,90000,null,null]"
expect "and its faults" \
	"$(json '.[0].nodes[1] | [.faults, .faults_seen, .open_outputs, .shorted_outputs]' status)" \
	'[["open","overtemp"],["open","overtemp","reset"],[0,4,5],[]]'
expect "and the counters" "$(json '.[0].statistics' status)" \
	'{"frames":9,"bus_errors":1,"partial_frames":0,"recoveries":2}'
expect "the table says the same" "$(ledchain status -c 2 | tail -n 1 | xargs)" \
	"2 2 as1163 90.0 C open(0,4-5) overtemp; earlier: reset"
expect "watch begins with the faults of the moment" \
	"$(json '[.chain, .node, .open_outputs, .passed]' watch -c 2 --count 1)" \
	'["ledchain2",2,[0,4,5],[]]'
rm -r "$root/$class/ledchain2/node2"
attributes $class/ledchain2 faulty_nodes=2 faults_seen="open overtemp reset"
expect "the chain speaks for a node without a device" \
	"$(ledchain status -c 2 | sed -n 's/^Nodes without a device are left out. //p')" \
	"Faults of the chain: open overtemp (nodes 2); earlier: reset"
expect "in JSON too" "$(json '.[0] | [(.nodes | length), .faults, .faulty_nodes]' status -c 2)" \
	'[1,["open","overtemp"],[2]]'
expect "and its fault gives 1" "$(ledchain status -c 2 >/dev/null; echo $?)" 1
expect "watch tells of it, and gives 1" \
	"$({ ledchain watch -c 2 --seconds 0.1; echo ". $?"; } | cut -d' ' -f2- | xargs)" \
	"ledchain2: open overtemp (nodes 2) 1"
rm "$root/$class/ledchain2/faulty_nodes"
expect "a list that cannot be read is not an empty one" \
	"$(json '[.node, .faults, .faulty_nodes]' watch -c 2 --count 1)" \
	'[null,["open","overtemp"],null]'
attributes $class/ledchain10 label=twin
attributes $class/ledchain2 label=twin rgb_pixel_mask=7
refused "a label must be one chain's" "both have the label" ledchain set red -c twin
refused "a layout must add up" "does not fit" ledchain set red -c 2
attributes $class/ledchain2 num_values=3 rgb_pixel_mask=0
refused "colour order needs an RGB pixel" "no RGB pixel" ledchain test order -c 2

absent=
for word in $(ledchain --help | grep -oE -- '--[a-z]+|^  [a-z]+'); do
	sed 's/\\-/-/g' tools/ledchain/ledchain.1 | grep -qE -- "^\.B[IR]? .*$word" || absent+=" $word"
done
expect "the manual page has every command and option" "$absent" ""
make -s -C tools/ledchain O="$work" DESTDIR="$work/stage" PREFIX=/usr install
expect "installs the command and its page" "$(cd "$work/stage" && find . -type f | sort | xargs)" \
	"./usr/bin/ledchain ./usr/share/man/man1/ledchain.1"
