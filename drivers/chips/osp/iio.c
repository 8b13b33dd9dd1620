// SPDX-License-Identifier: GPL-2.0-only
/*
 * The AS1163's ADC (6.4). A voltage is the drop from VDD to the pin: an LED's
 * forward voltage while it is lit, or whatever drives the pin while it is dark.
 * One more input measures VDD itself, against ground.
 */
#include <linux/delay.h>
#include <linux/iio/iio.h>

#include "osp.h"

#define SCALE_UV		3494
#define OFFSET			(-2)
#define AUTOMATIC_SCAN		0
/* The datasheet lacks this input. It and its scale are from the vendor's OSP_aoosp. */
#define SUPPLY_INPUT		13
#define SUPPLY_SCALE_UV		10640
#define SUPPLY_CHANNEL		AS1163_OUTPUTS
/* In periods of the node's clock. A shorter pulse is over before the sample is taken. */
#define MIN_MEASURABLE_CLOCKS	0x300
#define SCAN_PWM_PERIODS	11
/* ASKVINFO drops the two lowest bits. */
#define EXTREME_SHIFT		2

static int osp_set_adc(struct osp_node *n, u8 config)
{
	return osp_command(n, OSP_TELEGRAM(n->address, OSP_SETADC, config), OSP_TRIES, NULL);
}

/*
 * The multiplexer hangs if its input changes while it waits for a PWM edge, so
 * every change is made with the waiting turned off (the vendor's aoosp_send.cpp).
 */
static int osp_select_input(struct osp_node *n, u8 config)
{
	int err;

	err = osp_set_adc(n, config | OSP_ADC_NO_SYNC);
	if (err || (config & OSP_ADC_NO_SYNC))
		return err;
	return osp_set_adc(n, config);
}

static u8 osp_input_of(struct osp_node *n, unsigned int output)
{
	static const u8 first_input_of_color[OSP_COLORS] = { 1, 7, 4 };
	static const char name[] = "ams,adc-in-pin-order";

	if (fwnode_property_present(ledchain_property_owner(n->node, name), name))
		return 1 + output;
	return first_input_of_color[output % OSP_COLORS] + output / OSP_COLORS;
}

/* Selects an input and waits for the ADC. Gives -ENODATA if a reset has undone the choice. */
static int osp_convert(struct osp_node *n, u8 config, unsigned int periods)
{
	u8 selected;
	int err = osp_select_input(n, config);

	if (err)
		return err;
	fsleep(periods * osp_pwm_period_us(n));
	err = osp_read(n, OSP_READADC, &selected, 1);
	if (err)
		return err;
	return selected == config ? 0 : -ENODATA;
}

/* The lock keeps frames from changing the duty meanwhile, which 6.4.1 forbids. */
static int osp_measure_input(struct osp_node *n, u8 config, int *value)
{
	int err, read_err, scan_err;
	u8 data[2] = { };

	err = osp_convert(n, config, 2);
	/* The result must be read before the next input is selected, even after an error. */
	read_err = osp_read(n, OSP_READADCDAT, data, sizeof(data));
	scan_err = osp_select_input(n, AUTOMATIC_SCAN);
	n->adc_selected = scan_err != 0;
	*value = get_unaligned_be16(data) & OSP_ADC_DATA;
	if (err)
		return err;
	if (read_err)
		return read_err;
	return scan_err;
}

static int osp_measure_current(struct osp_node *n, unsigned int output, int *value)
{
	u8 data[OSP_COLORS] = { };
	int err, scan_err;

	err = osp_convert(n, OSP_ADC_CURRENTS | AUTOMATIC_SCAN, SCAN_PWM_PERIODS);
	if (!err)
		err = osp_read_selected(n, OSP_READPWM, OSP_PWM_CURRENTS + output / OSP_COLORS,
					data, sizeof(data));
	scan_err = osp_set_adc(n, AUTOMATIC_SCAN);
	*value = data[output % OSP_COLORS];
	if (err)
		return err;
	return scan_err;
}

static int osp_measure_output(struct osp_node *n, unsigned int output, enum iio_chan_type type,
			      int *value)
{
	u16 duty = osp_of(n)->chain->duty[n->first_output + osp_main_output(n, output)];

	if (duty && duty < osp_duty_for_pulse(n, MIN_MEASURABLE_CLOCKS))
		return -ENODATA;
	if (type == IIO_CURRENT)
		return osp_measure_current(n, output, value);
	if (duty && n->parked)
		return -ENODATA;
	return osp_measure_input(n, osp_input_of(n, output) | (duty ? 0 : OSP_ADC_NO_SYNC), value);
}

/* @node is NULL for the IIO device of the whole chain. */
struct osp_adc {
	struct osp *osp;
	struct osp_node *node;
};

static int osp_measure(struct osp_adc *adc, const struct iio_chan_spec *channel, int *value)
{
	u8 extremes[2] = { };
	int err;

	if (!adc->node) {
		err = osp_ask_extremes(adc->osp, OSP_ASKVINFO, OSP_TRIES, extremes, extremes + 1);
		*value = extremes[channel->channel] << EXTREME_SHIFT;
		return err;
	}
	if (adc->node->part != OSP_AS1163 || !osp_is_reachable(adc->node))
		return -ENODATA;
	/* The supply has no PWM edge to wait for. */
	if (channel->channel == SUPPLY_CHANNEL)
		return osp_measure_input(adc->node, SUPPLY_INPUT | OSP_ADC_NO_SYNC, value);
	return osp_measure_output(adc->node, channel->channel, channel->type, value);
}

static int osp_read_raw(struct iio_dev *iio, const struct iio_chan_spec *channel, int *value,
			int *value2, long what)
{
	bool supply = channel->channel == SUPPLY_CHANNEL;
	int scale_uv = supply ? SUPPLY_SCALE_UV : SCALE_UV;
	struct osp_adc *adc = iio_priv(iio);
	int err;

	switch (what) {
	case IIO_CHAN_INFO_SCALE:
		*value = scale_uv / 1000;
		*value2 = scale_uv % 1000 * 1000;
		return IIO_VAL_INT_PLUS_MICRO;
	case IIO_CHAN_INFO_OFFSET:
		*value = supply ? 0 : OFFSET;
		return IIO_VAL_INT;
	default:
		err = ledchain_lock(adc->osp->chain);
		if (err)
			return err;
		err = ledchain_user_result(adc->osp->chain, osp_measure(adc, channel, value));
		ledchain_unlock(adc->osp->chain);
		if (err)
			return err;
		return IIO_VAL_INT;
	}
}

static int osp_read_pin_label(struct iio_dev *iio, const struct iio_chan_spec *channel, char *label)
{
	int output = channel->channel;

	if (output == SUPPLY_CHANNEL)
		return sysfs_emit(label, "VDD\n");
	return sysfs_emit(label, "%c%d\n", "RGB"[output % OSP_COLORS], output / OSP_COLORS);
}

static int osp_read_label(struct iio_dev *iio, const struct iio_chan_spec *channel, char *label)
{
	return sysfs_emit(label, "%s\n", channel->channel ? "lowest" : "highest");
}

#define OSP_VOLTAGE(index) {						\
	.type = IIO_VOLTAGE, .indexed = 1, .channel = (index),		\
	.info_mask_separate = BIT(IIO_CHAN_INFO_RAW),			\
	.info_mask_shared_by_type = BIT(IIO_CHAN_INFO_SCALE) |		\
				    BIT(IIO_CHAN_INFO_OFFSET),		\
}

#define OSP_SUPPLY {							\
	.type = IIO_VOLTAGE, .indexed = 1, .channel = SUPPLY_CHANNEL,	\
	.info_mask_separate = BIT(IIO_CHAN_INFO_RAW) |			\
			      BIT(IIO_CHAN_INFO_SCALE) |		\
			      BIT(IIO_CHAN_INFO_OFFSET),		\
}

/* No scale has been published. */
#define OSP_CURRENT(index) {						\
	.type = IIO_CURRENT, .indexed = 1, .channel = (index),		\
	.info_mask_separate = BIT(IIO_CHAN_INFO_RAW),			\
}

static const struct iio_chan_spec node_channels[] = {
	OSP_VOLTAGE(0), OSP_VOLTAGE(1), OSP_VOLTAGE(2), OSP_VOLTAGE(3), OSP_VOLTAGE(4),
	OSP_VOLTAGE(5), OSP_VOLTAGE(6), OSP_VOLTAGE(7), OSP_VOLTAGE(8), OSP_SUPPLY,
	OSP_CURRENT(0), OSP_CURRENT(1), OSP_CURRENT(2), OSP_CURRENT(3), OSP_CURRENT(4),
	OSP_CURRENT(5), OSP_CURRENT(6), OSP_CURRENT(7), OSP_CURRENT(8),
};

static const struct iio_chan_spec chain_channels[] = { OSP_VOLTAGE(0), OSP_VOLTAGE(1) };

static const struct iio_info node_info = {
	.read_raw = osp_read_raw,
	.read_label = osp_read_pin_label,
};

static const struct iio_info chain_info = {
	.read_raw = osp_read_raw,
	.read_label = osp_read_label,
};

static int osp_add_iio_device(struct osp *osp, struct osp_node *n)
{
	struct iio_dev *iio = devm_iio_device_alloc(osp->dev, sizeof(struct osp_adc));

	if (!iio)
		return -ENOMEM;
	*(struct osp_adc *)iio_priv(iio) = (struct osp_adc) { osp, n };
	iio->dev.parent = n ? n->node->device : &osp->chain->dev;
	iio->label = dev_name(iio->dev.parent);
	iio->name = osp_part_names[OSP_AS1163];
	iio->modes = INDIO_DIRECT_MODE;
	iio->info = n ? &node_info : &chain_info;
	iio->channels = n ? node_channels : chain_channels;
	iio->num_channels = n ? ARRAY_SIZE(node_channels) : ARRAY_SIZE(chain_channels);
	return devm_iio_device_register(osp->dev, iio);
}

int osp_iio_register(struct osp *osp)
{
	struct osp_node *n;
	int err;

	if (!osp->has_others) {
		err = osp_add_iio_device(osp, NULL);
		if (err)
			return err;
	}
	osp_for_each_node(osp, n) {
		if (n->part != OSP_AS1163 || !n->node->device)
			continue;
		err = osp_add_iio_device(osp, n);
		if (err)
			return err;
	}
	return 0;
}
