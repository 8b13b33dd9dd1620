// SPDX-License-Identifier: GPL-2.0-only
/*
 * The account of bus time. Drivers report how long each transfer takes on the wire,
 * and it is charged to whoever has the bus. Polls get a fixed share of the time.
 * The account is in wire time, so a slow CPU does not shrink that share.
 */
#include <linux/export.h>
#include <linux/jiffies.h>

#include "core.h"

/* Under a tenth, which leaves room for the step that overdraws. */
#define POLL_SHARE_PERCENT	9

/**
 * ledchain_charge() - report time on the bus
 * @chain: locked, or not yet registered
 * @ns: how long a transfer takes on the wire, or keeps the chips busy
 *
 * A driver reports all its traffic, whether for a frame, a poll or a user.
 */
void ledchain_charge(struct ledchain *chain, u64 ns)
{
	struct ledchain_account *account = &to_core(chain)->account;

	account->spent_ns[account->user] += ns;
}
EXPORT_SYMBOL_GPL(ledchain_charge);

/**
 * ledchain_spent_ns() - read a clock that runs only while the caller uses the bus
 * @chain: locked, or not yet registered
 *
 * Frames that pass in ledchain_yield() do not advance it. Two readings can be
 * compared only if the chain stayed locked between them.
 *
 * Return: the time in nanoseconds.
 */
u64 ledchain_spent_ns(struct ledchain *chain)
{
	struct ledchain_account *account = &to_core(chain)->account;

	return account->spent_ns[account->user];
}
EXPORT_SYMBOL_GPL(ledchain_spent_ns);

static u64 ledchain_step_cost_ns(struct ledchain_account *account)
{
	return account->spent_ns[LEDCHAIN_BUS_POLL] - account->step_start_ns;
}

/**
 * ledchain_budget_left_ns() - what a poll has left, after the present step so far
 * @chain: in its check callback
 *
 * Return: the time in nanoseconds. At 0 or less, a step that is billed now is the
 * poll's last.
 */
s64 ledchain_budget_left_ns(struct ledchain *chain)
{
	struct ledchain_account *account = &to_core(chain)->account;

	return account->check.budget_ns - ledchain_step_cost_ns(account);
}
EXPORT_SYMBOL_GPL(ledchain_budget_left_ns);

static s64 ledchain_poll_share_ns(unsigned int ms)
{
	return (s64)ms * (NSEC_PER_MSEC / 100) * POLL_SHARE_PERCENT;
}

/*
 * Gives a new poll its budget. That is a share of the time since the last poll, so a
 * fault pin that starts polls often gains no bus time. Unused time is saved up to
 * the share of one interval.
 */
void ledchain_grant_share(struct ledchain_core *core, unsigned int interval_ms, bool in_full)
{
	struct ledchain_account *account = &core->account;
	unsigned int ms = jiffies_to_msecs(jiffies - account->granted_until);

	if (in_full || ms > interval_ms)
		ms = interval_ms;
	account->granted_until = jiffies;
	account->check.budget_ns = min(account->check.budget_ns + ledchain_poll_share_ns(ms),
				       ledchain_poll_share_ns(interval_ms));
	account->check.first = true;
}

bool ledchain_poll_has_budget(struct ledchain_core *core)
{
	return core->account.check.budget_ns > 0;
}

/* Returns the argument for the driver's check. */
struct ledchain_check *ledchain_begin_step(struct ledchain_core *core)
{
	struct ledchain_account *account = &core->account;

	account->step_start_ns = account->spent_ns[LEDCHAIN_BUS_POLL];
	account->check.owes_spare = account->owed_spare_ns > 0;
	account->check.billing = LEDCHAIN_BILL_NOW;
	account->check.waived = false;
	return &account->check;
}

/* Takes the step's bus time out of the poll's budget, in the way that the step chose. */
void ledchain_bill_step(struct ledchain_core *core)
{
	struct ledchain_account *account = &core->account;
	struct ledchain_check *check = &account->check;
	u64 cost_ns = check->waived ? 0 : ledchain_step_cost_ns(account);
	s64 paid_ns;

	switch (check->billing) {
	case LEDCHAIN_BILL_NOW:
		check->budget_ns -= cost_ns + account->owed_later_ns;
		account->owed_later_ns = 0;
		break;
	case LEDCHAIN_BILL_LATER:
		account->owed_later_ns += cost_ns;
		break;
	case LEDCHAIN_BILL_SPARE:
		account->owed_spare_ns += cost_ns;
		paid_ns = min_t(s64, account->owed_spare_ns, check->budget_ns);
		account->owed_spare_ns -= paid_ns;
		check->budget_ns -= paid_ns;
		break;
	}
}
