// SPDX-License-Identifier: GPL-2.0-only
/* Endurance: every kind of user at once, while the hardware misbehaves. */
#include <kunit/resource.h>
#include <linux/file.h>
#include <linux/kthread.h>

#include "endurance.h"

#define MAX_FILES	2048
#define NUM_USERS	4
/* With all else going on, a poll may not end before the next begins. */
#define POLL_MS		2000
#define BRIGHT		0xc000

struct storm {
	struct kunit *test;
	const char *files[MAX_FILES];
	unsigned int num_files;
	struct file *frames;
	struct frame *frame;
	struct file *brightness;
	atomic_t reads;
};

struct user {
	struct storm *storm;
	struct rnd_state random;
	void (*act)(struct user *user);
	struct task_struct *task;
};

struct listing {
	struct dir_context context;
	struct storm *storm;
	const char *path;
	const char *dirs[64];
	unsigned int num_dirs;
};

static bool note_entry(struct dir_context *context, const char *name, int len, loff_t offset,
		       u64 inode, unsigned int type)
{
	struct listing *listing = container_of(context, struct listing, context);
	struct storm *storm = listing->storm;
	const char *path = test_sprintf(storm->test, "%s/%.*s", listing->path, len, name);

	if (type == DT_REG && storm->num_files < MAX_FILES)
		storm->files[storm->num_files++] = path;
	else if (type == DT_DIR && name[0] != '.' && strcmp(kbasename(path), "power") &&
		 listing->num_dirs < ARRAY_SIZE(listing->dirs))
		listing->dirs[listing->num_dirs++] = path;
	return true;
}

/* All that the driver has put into sysfs: attributes, hwmon, IIO, nvmem and I2C clients. */
static void find_files(struct storm *storm, const char *path)
{
	struct listing *listing = test_alloc(storm->test, sizeof(*listing));
	struct file *dir = file_open(storm->test, path, O_RDONLY | O_DIRECTORY);

	listing->context.actor = note_entry;
	listing->storm = storm;
	listing->path = path;
	iterate_dir(dir, &listing->context);
	file_close(storm->test, dir);
	while (listing->num_dirs)
		find_files(storm, listing->dirs[--listing->num_dirs]);
}

static void read_any_file(struct user *user)
{
	struct storm *storm = user->storm;
	const char *path = storm->files[prandom_u32_state(&user->random) % storm->num_files];
	struct file *file = filp_open(path, O_RDONLY, 0);
	char text[32];

	if (IS_ERR(file))
		return;
	if (file_read(file, text, sizeof(text)) > 0)
		atomic_inc(&storm->reads);
	__fput_sync(file);
}

/* Bright, as the chips test only lit outputs. */
static void write_frame(struct user *user)
{
	struct frame *frame = user->storm->frame;
	size_t i;

	for (i = 0; i < frame->count; i++)
		frame->value[i] = BRIGHT | prandom_u32_state(&user->random);
	file_write(user->storm->frames, frame->value, frame->count * sizeof(u16));
}

static void write_led(struct user *user)
{
	file_write(user->storm->brightness, prandom_u32_state(&user->random) % 2 ? "255" : "200",
		   3);
}

static int run_user(void *data)
{
	struct user *user = data;

	while (!kthread_should_stop()) {
		user->act(user);
		usleep_range(15000, 30000);
	}
	return 0;
}

static void stop_users(void *data)
{
	struct user *user = data;
	unsigned int i;

	for (i = 0; i < NUM_USERS; i++)
		if (!IS_ERR(user[i].task))
			kthread_stop(user[i].task);
}

static struct user *start_users(struct storm *storm, u32 seed)
{
	static void (*const acts[NUM_USERS])(struct user *user) = {
		write_frame, write_led, read_any_file, read_any_file,
	};
	struct user *user = test_alloc(storm->test, NUM_USERS * sizeof(*user));
	unsigned int i;

	for (i = 0; i < NUM_USERS; i++) {
		user[i].storm = storm;
		user[i].act = acts[i];
		prandom_seed_state(&user[i].random, NUM_USERS * seed + i);
		user[i].task = kthread_run(run_user, &user[i], "ledchain-user");
		KUNIT_EXPECT_FALSE(storm->test, IS_ERR(user[i].task));
	}
	KUNIT_ASSERT_EQ(storm->test, kunit_add_action_or_reset(storm->test, stop_users, user), 0);
	return user;
}

static const struct mishap {
	const char *event;
	const char *output;
	const char *word;
	unsigned int needs;
} mishaps[] = {
	{ "open", " 1", "open", FINDS_OPEN },
	{ "cut", "", "unreachable" },
	{ "short", " 1", "short", FINDS_SHORT },
	{ "power-cycle", "", "reset" },
	{ "overtemp", "", "overtemp", FINDS_OVERTEMP },
};

static bool polled_and_reports(struct contract *c, const char *path, const char *word)
{
	chain_try_poll(&c->board, POLL_MS);
	return has_word(attr_read(c->board.test, path), word);
}

static void make_trouble(struct contract *c, struct rnd_state *random)
{
	board_inject(&c->board, "noise 20 %u", prandom_u32_state(random) >> 1);
	board_inject(&c->board, "bus-error 2 %u", prandom_u32_state(random) % 30);
}

/* A mishap lasts until it has been seen. The next begins once the chain is whole again. */
static void suffer(struct contract *c, const struct mishap *mishap, struct rnd_state *random)
{
	unsigned int node = 1 + prandom_u32_state(random) % c->row->nodes;
	const char *whole = c->row->readable ? "none" : "unknown";
	const char *seen = CHAIN_DIR "faults_seen";
	struct kunit *test = c->board.test;

	attr_write(test, CHAIN_DIR "clear_faults", "1");
	make_trouble(c, random);
	board_inject(&c->board, "%s %u%s", mishap->event, node, mishap->output);
	chain_try_poll(&c->board, POLL_MS);
	if (c->row->readable)
		KUNIT_EXPECT_TRUE_MSG(test, eventually(polled_and_reports(c, seen, mishap->word)),
				      "%s %u", mishap->event, node);
	board_inject(&c->board, "heal");
	KUNIT_EXPECT_TRUE_MSG(test, eventually(polled_and_reports(c, CHAIN_DIR "faults", whole)),
			      "after %s %u", mishap->event, node);
}

static bool polled_and_shows(struct contract *c, const struct frame *frame)
{
	chain_try_poll(&c->board, POLL_MS);
	return contract_light_is(c, frame, false);
}

void endurance_expect_recovery(struct contract *c, const struct frame *frame)
{
	chain_try_show(&c->board, frame);
	board_inject(&c->board, "heal");
	if (!eventually(polled_and_shows(c, frame)))
		contract_expect_light(c, frame);
}

void survives_everything_at_once(struct kunit *test)
{
	struct storm *storm = test_alloc(test, sizeof(*storm));
	struct contract *c = test->priv;
	struct frame *last = frame_random(test, endurance_batch(test));
	struct rnd_state random;
	struct user *users;
	unsigned int i;

	storm->test = test;
	storm->frame = frame_filled(test, 0);
	storm->frames = file_open(test, FRAME_DEVICE_16, O_WRONLY);
	storm->brightness = file_open(test, contract_led_attr(c, 2, "brightness"), O_WRONLY);
	find_files(storm, CHAIN_DIR "device");
	attr_write(test, contract_led_attr(c, 0, "trigger"), "heartbeat");
	users = start_users(storm, endurance_batch(test));

	prandom_seed_state(&random, endurance_batch(test));
	for (i = 0; i < ARRAY_SIZE(mishaps); i++)
		if ((c->row->finds & mishaps[i].needs) == mishaps[i].needs)
			suffer(c, &mishaps[i], &random);
	KUNIT_EXPECT_TRUE(test, eventually(atomic_read(&storm->reads) > 10));
	kunit_release_action(test, stop_users, users);
	attr_write(test, contract_led_attr(c, 0, "trigger"), "none");

	/* The last frame goes out into the worst of it. */
	make_trouble(c, &random);
	board_inject(&c->board, "cut %u", c->row->nodes);
	endurance_expect_recovery(c, last);
	/* Commands that noise made out of others may have left the chips in any state. */
	board_take_violations(&c->board);
}
