/* SPDX-License-Identifier: GPL-2.0-only */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM ledchain

#if !defined(LEDCHAIN_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define LEDCHAIN_TRACE_H

#include <linux/tracepoint.h>

TRACE_EVENT(ledchain_update,
	    TP_PROTO(int chain, u64 number, bool whole),
	    TP_ARGS(chain, number, whole),
	    TP_STRUCT__entry(__field(int, chain)
			     __field(u64, number)
			     __field(bool, whole)),
	    TP_fast_assign(__entry->chain = chain;
			   __entry->number = number;
			   __entry->whole = whole;),
	    TP_printk("ledchain%d update=%llu whole=%d",
		      __entry->chain, __entry->number, __entry->whole));

TRACE_EVENT(ledchain_update_done,
	    TP_PROTO(int chain, u64 number, int error),
	    TP_ARGS(chain, number, error),
	    TP_STRUCT__entry(__field(int, chain)
			     __field(u64, number)
			     __field(int, error)),
	    TP_fast_assign(__entry->chain = chain;
			   __entry->number = number;
			   __entry->error = error;),
	    TP_printk("ledchain%d update=%llu error=%d",
		      __entry->chain, __entry->number, __entry->error));

TRACE_EVENT(ledchain_fault,
	    TP_PROTO(int chain, unsigned int node, u32 before, u32 now),
	    TP_ARGS(chain, node, before, now),
	    TP_STRUCT__entry(__field(int, chain)
			     __field(unsigned int, node)
			     __field(u32, before)
			     __field(u32, now)),
	    TP_fast_assign(__entry->chain = chain;
			   __entry->node = node;
			   __entry->before = before;
			   __entry->now = now;),
	    TP_printk("ledchain%d node=%u before=%#x now=%#x",
		      __entry->chain, __entry->node, __entry->before, __entry->now));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
