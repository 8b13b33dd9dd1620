// SPDX-License-Identifier: GPL-2.0-only
/* The AS1163's OTP. The password is one made up for the model. */
#include <kunit/resource.h>
#include <linux/cred.h>

#include "sent.h"

#define PASSWORD	"01 23 45 67 89 ab"
#define ALLOW_BURN	"/sys/module/ledchain/parameters/allow_otp_burn"
/* The user's bytes of the OTP, 0x0d to 0x1f. */
#define DATA		"00 00 11 12 13 14 15 16 17 18 19 1a 1b 1c 1d 1e 1f 00 a5"
#define BLANK		"00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00"
#define BURN		0x14

static const char *user_bytes(struct kunit *test, unsigned int node)
{
	const char *path = test_sprintf(test, "/sys/bus/nvmem/devices/ledchain0-node%u/nvmem",
					node);
	u8 bytes[40];

	KUNIT_ASSERT_EQ(test, file_load(test, path, bytes, sizeof(bytes)), 32);
	return test_sprintf(test, "%19ph", bytes + 0x0d);
}

static void nvmem_reads_the_mirror_of_both_parts(struct kunit *test)
{
	BOARD(test, "osp-mixed", NO_LEDS, FUSES(2, 0x0f, 0x11, 2, 0x1f, 0x22, 4, 0x18, 0x33));
	KUNIT_EXPECT_STREQ(test, user_bytes(test, 2),
			   "00 00 11 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 22");
	KUNIT_EXPECT_STREQ(test, user_bytes(test, 4),
			   "00 00 00 00 00 00 00 00 00 00 00 33 00 00 00 00 00 00 00");
	KUNIT_EXPECT_FALSE(test, file_exists(test, node_attr(test, 4, "otp_burn")));
}

static void mirror_write_needs_the_password_and_relocks(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-fixture", NO_LEDS);
	const char *emulate = node_attr(test, 2, "otp_emulate");

	chain_show_filled(board, 0x4000);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, emulate, DATA), -ENOKEY);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, CHAIN_DIR "otp_password", "01 23"), -EINVAL);
	attr_write(test, CHAIN_DIR "otp_password", "01 23 45 67 89 ac");
	KUNIT_EXPECT_EQ(test, attr_try_write(test, emulate, DATA), -EACCES);
	KUNIT_EXPECT_STREQ(test, user_bytes(test, 2), BLANK);

	attr_write(test, CHAIN_DIR "otp_password", PASSWORD "\n");
	KUNIT_EXPECT_EQ(test, attr_try_write(test, emulate, "00 11"), -EINVAL);
	attr_write(test, emulate, DATA);
	KUNIT_EXPECT_STREQ(test, user_bytes(test, 2), DATA);
	KUNIT_EXPECT_STREQ(test, user_bytes(test, 1), BLANK);
	KUNIT_EXPECT_EQ(test, board_state(board, 2, "unlocked"), 0);
	KUNIT_EXPECT_EQ(test, board_state(board, 2, "burns"), 0);

	chain_poll(board, 1);
	EXPECT_ATTR(test, CHAIN_DIR "faults_seen", "none");
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 27);
	KUNIT_EXPECT_EQ(test, board_log_count(board, "45 67"), 0);
	KUNIT_EXPECT_TRUE(test, IS_ERR(file_try_open(test, CHAIN_DIR "otp_password", O_RDONLY)));
	attr_write(test, CHAIN_DIR "otp_password", "\n");
	KUNIT_EXPECT_EQ(test, attr_try_write(test, emulate, DATA), -ENOKEY);
}

static void node_ends_up_locked_whatever_noise_does(struct kunit *test)
{
	struct board *board = BOARD(test, "osp-fixture", NO_LEDS);
	unsigned int seed, failures = 0;

	attr_write(test, CHAIN_DIR "otp_password", PASSWORD);
	for (seed = 1; seed <= 12; seed++) {
		board_inject(board, "noise 1200 %u", seed);
		if (attr_try_write(test, node_attr(test, 1, "otp_emulate"), DATA))
			failures++;
		board_inject(board, "heal");
		chain_poll(board, 2);
		KUNIT_EXPECT_EQ_MSG(test, board_state(board, 1, "unlocked"), 0, "seed %u", seed);
	}
	KUNIT_EXPECT_GT(test, failures, 0);
}

static void forbid_burning(void *test)
{
	attr_try_write(test, ALLOW_BURN, "0");
}

static struct board *prepare_fixture(struct board *board)
{
	KUNIT_ASSERT_EQ(board->test, kunit_add_action_or_reset(board->test, forbid_burning,
							       board->test), 0);
	attr_write(board->test, ALLOW_BURN, "1");
	attr_write(board->test, CHAIN_DIR "otp_password", PASSWORD);
	return board;
}

static int stage_and_burn(struct kunit *test, unsigned int node, const char *data)
{
	attr_write(test, node_attr(test, node, "otp_staged"), "%s", data);
	return attr_try_write(test, node_attr(test, node, "otp_burn"), "%s", data);
}

static void burn_is_verified_and_outlasts_the_power(struct kunit *test)
{
	struct board *board = prepare_fixture(BOARD(test, "osp-fixture", NO_LEDS));

	chain_show_filled(board, 0x4000);
	KUNIT_EXPECT_EQ(test, stage_and_burn(test, 2, DATA), 0);
	EXPECT_ATTR(test, node_attr(test, 2, "otp_staged"), "");
	KUNIT_EXPECT_EQ(test, board_state(board, 2, "burns"), 1);
	KUNIT_EXPECT_EQ(test, board_state(board, 2, "unlocked"), 0);
	chain_sync(board);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(board), 27);

	board_inject(board, "power-cycle 2");
	chain_poll(board, 1);
	KUNIT_EXPECT_STREQ(test, user_bytes(test, 2), DATA);
	KUNIT_EXPECT_STREQ(test, user_bytes(test, 3), BLANK);

	board_inject(board, "burn-fails 3");
	KUNIT_EXPECT_EQ(test, stage_and_burn(test, 3, DATA), -EIO);
	KUNIT_EXPECT_EQ(test, board_state(board, 3, "unlocked"), 0);
	KUNIT_EXPECT_STREQ(test, user_bytes(test, 3), BLANK);
}

static void lock_may_be_in_the_last_byte(struct kunit *test)
{
	static const char more[] = "00 00 ff 12 13 14 15 16 17 18 19 1a 1b 1c 1d 1e 1f 00 a5";
	struct board *board = prepare_fixture(BOARD(test, "osp-fixture", NO_LEDS,
						    READING("lock-in-last-byte")));

	KUNIT_EXPECT_EQ(test, stage_and_burn(test, 2, DATA), 0);
	KUNIT_EXPECT_EQ(test, stage_and_burn(test, 2, more), -EIO);
	KUNIT_EXPECT_STREQ(test, user_bytes(test, 2), DATA);
	KUNIT_EXPECT_EQ(test, board_state(board, 2, "unlocked"), 0);
}

static int burn_without_rawio(struct kunit *test)
{
	struct file *file = file_open(test, node_attr(test, 1, "otp_burn"), O_WRONLY);
	struct cred *cred = prepare_creds();
	const struct cred *old;
	int result;

	KUNIT_ASSERT_NOT_NULL(test, cred);
	cap_lower(cred->cap_effective, CAP_SYS_RAWIO);
	old = override_creds(cred);
	result = file_write(file, DATA, strlen(DATA));
	revert_creds(old);
	put_cred(cred);
	return result;
}

static void no_refusal_lets_burn_reach_the_wire(struct kunit *test)
{
	struct board *board = prepare_fixture(BOARD(test, "osp-fixture", NO_LEDS,
						    FUSES(2, 0x10, 0x80, 3, 0x1e, 0x80)));
	const char *burn = node_attr(test, 1, "otp_burn");
	unsigned int node;

	KUNIT_EXPECT_EQ(test, attr_try_write(test, burn, DATA), -ENODATA);
	attr_write(test, node_attr(test, 2, "otp_staged"), DATA);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, burn, DATA), -ENODATA);
	attr_write(test, node_attr(test, 1, "otp_staged"), DATA);
	KUNIT_EXPECT_EQ(test, attr_try_write(test, burn, BLANK), -EINVAL);
	if (IS_ENABLED(CONFIG_MULTIUSER))
		KUNIT_EXPECT_EQ(test, burn_without_rawio(test), -EPERM);

	/* Node 2 has a burned fuse that DATA would clear, and node 3 has its lock burned. */
	KUNIT_EXPECT_EQ(test, stage_and_burn(test, 2, DATA), -EINVAL);
	KUNIT_EXPECT_EQ(test, stage_and_burn(test, 3, DATA), -EROFS);
	attr_write(test, CHAIN_DIR "otp_password", "00 00 00 00 00 01");
	KUNIT_EXPECT_EQ(test, stage_and_burn(test, 1, DATA), -EACCES);
	attr_write(test, CHAIN_DIR "otp_password", PASSWORD);
	attr_write(test, ALLOW_BURN, "0");
	KUNIT_EXPECT_EQ(test, stage_and_burn(test, 1, DATA), -EPERM);

	KUNIT_EXPECT_EQ(test, osp_count_id(osp_take_sent(board), BURN), 0);
	for (node = 1; node <= 3; node++) {
		KUNIT_EXPECT_EQ(test, board_state(board, node, "unlocked"), 0);
		KUNIT_EXPECT_EQ(test, board_state(board, node, "mirror"), 0);
	}
	board_remove(board);

	board = prepare_fixture(BOARD(test, "osp-mixed", NO_LEDS));
	KUNIT_EXPECT_EQ(test, stage_and_burn(test, 1, DATA), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, osp_count_id(osp_take_sent(board), BURN), 0);
}

static struct kunit_case osp_otp_cases[] = {
	KUNIT_CASE(nvmem_reads_the_mirror_of_both_parts),
	KUNIT_CASE(mirror_write_needs_the_password_and_relocks),
	KUNIT_CASE(node_ends_up_locked_whatever_noise_does),
	KUNIT_CASE(burn_is_verified_and_outlasts_the_power),
	KUNIT_CASE(lock_may_be_in_the_last_byte),
	KUNIT_CASE(no_refusal_lets_burn_reach_the_wire),
	{ }
};

LEDCHAIN_SUITE("osp-otp", osp_otp_cases);
