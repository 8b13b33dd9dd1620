/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef FUZZ_OSP_ORACLE_H
#define FUZZ_OSP_ORACLE_H

#include "osp/telegram.h"

struct osp_telegram pick_telegram(void);
size_t telegram_bytes(const struct osp_telegram *telegram, u8 bytes[OSP_MAX_TELEGRAM]);
bool same_telegram(const struct osp_telegram *a, const struct osp_telegram *b);

#endif
