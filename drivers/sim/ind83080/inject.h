/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SIM_IND83080_INJECT_H
#define SIM_IND83080_INJECT_H

#include "../model.h"
#include "chip.h"

int sim_ind_inject(struct ind_chain *chain, const struct sim_event *event);
void sim_ind_heal(struct ind_chain *chain);

#endif
