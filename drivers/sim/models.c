// SPDX-License-Identifier: GPL-2.0-only
/* The list of chip models. */
#include <linux/kernel.h>
#include <linux/property.h>

#include "model.h"

static const struct sim_model_ops *const models[] = {
#if IS_ENABLED(CONFIG_SPI_MASTER)
	&sim_as3820_ops,
	&sim_osp_ops,
	&sim_seddled_ops,
#endif
#if IS_ENABLED(CONFIG_I2C)
	&sim_aled1262_ops,
#endif
	&sim_ind83080_ops,
	NULL
};

const struct sim_model_ops *sim_find_model(struct fwnode_handle *fwnode)
{
	const struct sim_model_ops *const *ops;

	for (ops = models; *ops; ops++)
		if (fwnode_property_match_string(fwnode, "compatible", (*ops)->compatible) >= 0)
			break;
	return *ops;
}
