// SPDX-License-Identifier: GPL-2.0-only
/*
 * raw_instruction in debugfs, for owners of Inova's command document. It takes
 * "write|read INSTRUCTION ADDRESS DATA" in hexadecimal, and gives the replies to
 * the latest read as lines of "ADDRESS DATA".
 */
#include <linux/capability.h>
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/uaccess.h>

#include "seddled.h"

#define LINE_SIZE	48

static bool allow_raw_instructions;
module_param(allow_raw_instructions, bool, 0644);
MODULE_PARM_DESC(allow_raw_instructions,
		 "Let debugfs send any instruction, which can alter an LED for good (default: no)");

/* Keeps a copy of the replies, because the next poll overwrites those in struct seddled. */
struct raw_file {
	struct seddled *sedd;
	struct dentry *dentry;
	struct seddled_reply *replies;
	unsigned int count;
};

static char *seddled_next_word(char **line)
{
	*line = *line ? skip_spaces(*line) : NULL;
	return strsep(line, " \t");
}

static int seddled_parse_field(char **line, unsigned int bits, u32 *value)
{
	char *word = seddled_next_word(line);
	int err;

	if (!word)
		return -EINVAL;
	err = kstrtou32(word, 16, value);
	if (err)
		return err;
	if (*value >> bits)
		return -ERANGE;
	return 0;
}

static int seddled_parse_line(char *line, bool *read, struct seddled_command *command)
{
	const char *verb = seddled_next_word(&line);
	u32 instruction, address, data;
	int err;

	*read = !strcmp(verb, "read");
	if (!*read && strcmp(verb, "write"))
		return -EINVAL;
	err = seddled_parse_field(&line, ISELED_INSTRUCTION_BITS, &instruction);
	if (err)
		return err;
	err = seddled_parse_field(&line, ISELED_ADDRESS_BITS, &address);
	if (err)
		return err;
	err = seddled_parse_field(&line, ISELED_COMMAND_DATA_BITS, &data);
	if (err)
		return err;
	if (line)
		return -EINVAL;
	*command = (struct seddled_command) { instruction, address, data };
	return 0;
}

static int seddled_raw_send_read(struct raw_file *raw, const struct seddled_command *command)
{
	struct seddled *sedd = raw->sedd;
	const struct seddled_answer *answer = &sedd->answer;
	int err = seddled_ask(sedd, command, seddled_max_replies(sedd));

	if (err)
		return ledchain_bus_error(sedd->chain, err);
	/* Only the last LED replies to PING, and no other LED waits after that. */
	if (answer->count == 1 && answer->highest == sedd->length)
		sedd->busy_until = ktime_get();
	raw->replies = kmemdup(answer->replies, answer->count * sizeof(*answer->replies),
			       GFP_KERNEL);
	if (!raw->replies)
		return -ENOMEM;
	raw->count = answer->count;
	return 0;
}

/* The instruction is unknown, so wait long enough for a reset and for replies from all LEDs. */
static int seddled_raw_send_write(struct seddled *sedd, const struct seddled_command *command)
{
	u64 busy_ns = max_t(u64, ISELED_RESET_US * NSEC_PER_USEC,
			    seddled_reply_time_ns(ISELED_INIT, seddled_max_replies(sedd)));
	bool crc = sedd->crc || command->instruction == ISELED_INIT;

	return ledchain_bus_error(sedd->chain, seddled_write(sedd, command, crc, busy_ns));
}

static int seddled_raw_send(struct raw_file *raw, bool read, const struct seddled_command *command)
{
	struct ledchain *chain = raw->sedd->chain;
	int err;

	if (read && !chain->readable)
		return -ENODATA;
	err = ledchain_lock(chain);
	if (err)
		return err;
	kfree(raw->replies);
	raw->replies = NULL;
	raw->count = 0;
	if (read)
		err = seddled_raw_send_read(raw, command);
	else
		err = seddled_raw_send_write(raw->sedd, command);
	ledchain_unlock(chain);
	return err;
}

static ssize_t seddled_raw_write(struct file *file, const char __user *buf, size_t size,
				 loff_t *pos)
{
	struct seq_file *seq = file->private_data;
	struct seddled_command command;
	char line[LINE_SIZE] = "";
	bool read;
	int err;

	if (!READ_ONCE(allow_raw_instructions) || !capable(CAP_SYS_RAWIO))
		return -EPERM;
	if (size >= sizeof(line))
		return -EINVAL;
	if (copy_from_user(line, buf, size))
		return -EFAULT;
	if (strlen(line) != size)
		return -EINVAL;
	err = seddled_parse_line(strim(line), &read, &command);
	if (err)
		return err;
	err = seddled_raw_send(seq->private, read, &command);
	if (err)
		return err;
	return size;
}

static int seddled_raw_show(struct seq_file *seq, void *unused)
{
	struct raw_file *raw = seq->private;
	int err = ledchain_lock(raw->sedd->chain);
	unsigned int i;

	if (err)
		return err;
	for (i = 0; i < raw->count; i++)
		seq_printf(seq, "%03x %03x\n", raw->replies[i].address, raw->replies[i].data);
	ledchain_unlock(raw->sedd->chain);
	return 0;
}

static int seddled_raw_open(struct inode *inode, struct file *file)
{
	return single_open(file, seddled_raw_show, inode->i_private);
}

static const struct file_operations raw_fops = {
	.owner = THIS_MODULE,
	.open = seddled_raw_open,
	.read = seq_read,
	.write = seddled_raw_write,
	.llseek = seq_lseek,
	.release = single_release,
};

static void seddled_raw_remove(void *data)
{
	struct raw_file *raw = data;

	debugfs_remove(raw->dentry);
	kfree(raw->replies);
}

int seddled_debugfs_add(struct seddled *sedd)
{
	struct device *dev = sedd->chain->dev.parent;
	struct raw_file *raw = devm_kzalloc(dev, sizeof(*raw), GFP_KERNEL);

	if (!raw)
		return -ENOMEM;
	raw->sedd = sedd;
	raw->dentry = debugfs_create_file("raw_instruction", 0600, sedd->chain->debugfs, raw,
					  &raw_fops);
	return devm_add_action_or_reset(dev, seddled_raw_remove, raw);
}
