// SPDX-License-Identifier: GPL-2.0-only
/* The contract: going dark, or not. */
#include <linux/poll.h>

#include "contract.h"

void idle_timeout_blanks(struct kunit *test)
{
	struct frame *frame = frame_random(test, 30);
	struct contract *c = test->priv;

	attr_write(test, CHAIN_DIR "idle_timeout_ms", "600000");
	chain_show(&c->board, frame);
	msleep(30);
	contract_expect_light(c, frame);

	attr_write(test, CHAIN_DIR "idle_timeout_ms", "10");
	KUNIT_EXPECT_TRUE(test, eventually(!board_lit_outputs(&c->board)));
	attr_write(test, CHAIN_DIR "idle_timeout_ms", "0");
	chain_show(&c->board, frame);
	contract_expect_light(c, frame);
}

void suspend_is_dark_and_resume_restores(struct kunit *test)
{
	struct frame *frame = frame_random(test, 31);
	struct contract *c = test->priv;

	chain_show(&c->board, frame);
	chain_suspend(&c->board);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(&c->board), 0);

	board_inject(&c->board, "power-cycle 1");
	chain_resume(&c->board);
	chain_sync(&c->board);
	contract_expect_light(c, frame);
}

void unbind_is_dark_and_safe_with_a_descriptor_open(struct kunit *test)
{
	struct file *file = file_open(test, FRAME_DEVICE, O_RDWR);
	struct contract *c = test->priv;
	u8 byte = 0;

	chain_show(&c->board, frame_random(test, 32));
	attr_write(test, contract_led_attr(c, 0, "trigger"), "heartbeat");
	KUNIT_ASSERT_EQ(test, file_write(file, &byte, 1), 1);
	board_unbind(&c->board);

	KUNIT_EXPECT_EQ(test, board_lit_outputs(&c->board), 0);
	KUNIT_EXPECT_FALSE(test, file_exists(test, FRAME_DEVICE));
	KUNIT_EXPECT_EQ(test, file_write(file, &byte, 1), -ENODEV);
	KUNIT_EXPECT_EQ(test, file_read(file, &byte, 1), -ENODEV);
	KUNIT_EXPECT_EQ(test, vfs_fsync(file, 0), -ENODEV);
	KUNIT_EXPECT_TRUE(test, vfs_poll(file, NULL) & EPOLLHUP);

	/* The new chain takes the old name; the old descriptor does not reach it. */
	board_bind(&c->board);
	KUNIT_EXPECT_TRUE(test, file_exists(test, FRAME_DEVICE));
	KUNIT_EXPECT_EQ(test, file_write(file, &byte, 1), -ENODEV);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(&c->board), 0);
}

void shutdown_is_dark(struct kunit *test)
{
	struct contract *c = test->priv;

	chain_show(&c->board, frame_random(test, 33));
	chain_shutdown(&c->board);
	KUNIT_EXPECT_EQ(test, board_lit_outputs(&c->board), 0);
	board_expect_no_violations(&c->board);
	board_discard(&c->board);
}

void state_is_retained_if_the_device_tree_asks(struct kunit *test)
{
	struct contract *shared = test->priv;
	struct contract own = { .row = shared->row };
	struct frame *frame;
	size_t size;

	if (shared->board.bus)
		board_discard(&shared->board);
	own.board = *board_load_variant(test, own.row->board, own.row->edits,
					DT_EDITS(DT_FLAG(CHAIN, "no-pixel-leds"),
						 DT_U32(CHAIN "/led@0", "reg", 0),
						 DT_FLAG(CHAIN, "retain-state-suspended"),
						 DT_FLAG(CHAIN, "retain-state-shutdown")));
	frame = frame_random(test, 34);
	size = frame->count * sizeof(u16);
	chain_show(&own.board, frame);
	chain_suspend(&own.board);
	contract_expect_light(&own, frame);
	chain_resume(&own.board);
	chain_sync(&own.board);
	contract_expect_light(&own, frame);
	KUNIT_EXPECT_EQ(test, board_state(&own.board, 1, "dropouts"), 0);

	/* A frame that was accepted still lands. */
	frame = frame_random(test, 35);
	KUNIT_ASSERT_EQ(test, file_write(file_open(test, FRAME_DEVICE_16, O_WRONLY), frame->value,
					 size), size);
	board_unbind(&own.board);
	contract_expect_light(&own, frame);
}
