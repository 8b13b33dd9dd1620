# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # $results and $suite_count come from tests/run
# Runs one job of tests/run: a lint, a boot with KUnit suites, a selftest or a hosttest.
# Each run_KIND prints lines that begin "ok ", "not ok " or "skip ", among others.

summary() {
	awk '/^ok / { passed++ } /^not ok / { failed++ } /^skip / { skipped++ }
		END { printf "%d passed, %d failed%s\n", passed, failed,
			skipped ? ", " skipped " skipped" : "" }' "$@"
}

# report_suite NAME SUMMARY SECONDS: its line of progress, on descriptor 3.
report_suite() {
	(
		flock 9
		echo >>"$results/progress"
		printf '[%*d/%s] %s: %s (%d s)\n' ${#suite_count} "$(wc -l <"$results/progress")" \
			"$suite_count" "$@" >&3
	) 9>"$results/lock"
}

run_lint() {
	tests/lint "${1#lint-}" && echo "ok $1"
}

# Reads a kernel's log as it grows. The first suite's time includes the boot.
report_kunit_suites() {
	local start=$SECONDS line cases=''

	while IFS= read -r line; do
		if [[ $line =~ \]\ {5}((not )?ok\ ) ]]; then
			[[ $line == *'# SKIP'* ]] && cases+=$'skip \n' || cases+=${BASH_REMATCH[1]}$'\n'
		elif [[ $line =~ \]\ (not )?ok\ [0-9]+\ ([a-z0-9-]+) ]]; then
			report_suite "${BASH_REMATCH[2]}" "$(summary <<<"$cases")" $((SECONDS - start))
			start=$SECONDS cases=''
		fi
	done
}

# The log of a case is shown only if it failed.
kunit_results() {
	sed 's/\r//; s/^\[[ 0-9.]*\] //' "$1" | awk '
		/^    # Subtest: / { suite = $3; kept = ""; next }
		/^    (not )?ok [0-9]+ / {
			if ($1 == "not")
				printf "%snot ok %s.%s\n", kept, suite, $4
			else
				print (/# SKIP/ ? "skip" : "ok"), suite "." $3
			kept = ""
			next
		}
		/Test should be marked slow/ { next }
		{ kept = kept "# " $0 "\n" }'
}

run_kunit() {
	local log=$results/$BASHPID.log status=0 limit=1800 long_form='' guest
	# The guest's clock counts its instructions. So it skips every wait, and a busy host
	# cannot make it miss a deadline.
	local machine='-smp 1 -icount shift=0,sleep=off'

	# The suites that look for races need CPUs that really run side by side.
	[[ $1 != class-* && $1 != endurance-* ]] || machine='-smp 2'
	if [ -n "${SOAK:-}" ]; then
		limit=14400
		# KUnit's runner looks hung while it waits for a case, which may take 300 s.
		long_form='soak=1 sysctl.kernel.hung_task_timeout_secs=300'
	fi
	: >"$log"
	tests/vm run --debug --timeout "$limit" --log "$log" --qemu "$machine" \
		--add "$results/boards:/boards" ${VECTORS:+--add "$VECTORS:/vectors"} \
		--append "kunit.enable=1 kunit.filter_glob=$1 $long_form" \
		none tests/guest/kunit >"${COVERAGE:-$results}/${log##*/}.counts" &
	guest=$!
	tail --follow --lines +1 --pid $guest "$log" | report_kunit_suites
	wait $guest || status=$?
	kunit_results "$log"
	return $status
}

# A selftest names its boards, and any options for tools/vm, in its header.
# It runs on Linux 6.12, unless the job's name ends in -6.1.
run_selftests() {
	local name=${1#selftest-} series=6.12 status=0 script board boards options

	script=tests/selftests/${name%-6.1}.sh
	[[ $name != *-6.1 ]] || series=6.1
	if [ $series = 6.1 ] && ! grep -qsx VERSION_CODENAME=bookworm /etc/os-release; then
		echo "skip $1: Debian 12 is the last release that has Linux 6.1"
		return
	fi
	read -ra boards < <(sed -n 's/^# boards: //p' "$script" | xargs)
	read -ra options < <(sed -n 's/^# options: //p' "$script" | xargs)
	for board in "${boards[@]}"; do
		tests/vm run --kernel $series --add tests/guest/checks.sh "${options[@]}" \
			${SOAK:+--append soak=1 --timeout 3600} "$board" "$script" |
			sed -E "s/^(ok|not ok|skip) /&$1 ($board): /" || status=$?
	done
	return $status
}

run_hosttests() {
	bash "tests/hosttests/${1#hosttest-}.sh" | sed -E "s/^(ok|not ok|skip) /&$1: /"
}

# run_job KIND NAME
run_job() {
	local kind=$1 name=$2 output=$results/$BASHPID.result start=$SECONDS trouble

	if ! "run_$kind" "$name" 3>&1 >"$output" 2>&1 </dev/null; then
		grep -q '^not ok ' "$output" || echo "not ok $name did not finish" >>"$output"
	elif ! grep -Eq '^(ok|not ok|skip) ' "$output"; then
		echo "not ok $name ran no test" >>"$output"
	fi
	# One write, so that parallel jobs do not mix their lines.
	trouble=$(sed '/^ok /d' "$output")
	[ -z "$trouble" ] || printf '%s\n' "$trouble"
	[ "$kind" = kunit ] || report_suite "$name" "$(summary "$output")" $((SECONDS - start)) 3>&1
}
