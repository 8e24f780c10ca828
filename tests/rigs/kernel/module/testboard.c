/*
 * A board for tests, shaped like a Raspberry Pi 5: GPIO, SPI, I2C, PWM and an LED, with nothing
 * behind them but /dev/testboard. Reading that gives what happened, in order, a line each after
 * a time in microseconds. Writing it acts on the board. Numbers are hexadecimal throughout.
 *
 *   pins OUTPUTS DEFINED HIGH      masks of the header's lines; one that is not defined floats
 *   spi SELECT MODE HZ BYTES
 *   i2c ADDRESS BYTES
 *   pwm CHANNEL PERIOD DUTY ENABLED
 *   led BRIGHTNESS
 *   sample                         lines are being read, and wait for `answer`
 *   mark NUMBER
 *
 *   drive MASK HIGH                hold lines from outside, and let the others go
 *   ask MASK                       reads of these lines are put to the outside
 *   answer HIGH
 *   bias ON                        whether the built-in resistors exist; clears them
 *   fail AFTER, mend               SPI fails after so many more transfers, and works again
 *   touch PADS                     fingers on the touch controller
 *   sleep MILLISECONDS, mark NUMBER
 */
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>
#include <linux/i2c.h>
#include <linux/irq.h>
#include <linux/kfifo.h>
#include <linux/leds.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/sizes.h>
#include <linux/spi/spi.h>

#define LINES 28
#define COMMAND_SIZE 64

/* The journal */

static DEFINE_KFIFO(journal, char, SZ_2M);
static DEFINE_SPINLOCK(journal_lock);
static DECLARE_WAIT_QUEUE_HEAD(journal_readers);
static bool journal_overflowed;

static __printf(3, 4) void record(const u8 *bytes, size_t count, const char *format, ...)
{
	char text[96];
	unsigned long flags;
	va_list arguments;
	size_t length;

	spin_lock_irqsave(&journal_lock, flags);
	length = scnprintf(text, sizeof(text), "%llx ", ktime_to_us(ktime_get()));
	va_start(arguments, format);
	length += vscnprintf(text + length, sizeof(text) - length, format, arguments);
	va_end(arguments);
	if (kfifo_avail(&journal) <= length + 2 * count) {
		journal_overflowed = true;
	} else {
		kfifo_in(&journal, text, length);
		while (count--)
			kfifo_in(&journal, text, hex_byte_pack(text, *bytes++) - text);
		kfifo_put(&journal, '\n');
	}
	spin_unlock_irqrestore(&journal_lock, flags);
	wake_up_interruptible(&journal_readers);
}

/* GPIO */

static struct {
	unsigned long outputs, latch;
	unsigned long pulled, pulled_up;
	unsigned long driven, driven_high;
	unsigned long asked, answer;
	unsigned long high, interrupting;
	bool has_bias;
} pins = { .has_bias = true };

static DEFINE_MUTEX(pins_lock);
static DECLARE_COMPLETION(answered);
static struct gpio_chip header;

/* Replace some bits of one of the masks, and work out every line's level again. */
static void change(unsigned long *field, unsigned long mask, unsigned long bits)
{
	unsigned long high, edges;
	unsigned int line;

	mutex_lock(&pins_lock);
	*field = (*field & ~mask) | (bits & mask);
	high = pins.pulled & pins.pulled_up;
	high = (high & ~pins.driven) | (pins.driven_high & pins.driven);
	high = (high & ~pins.outputs) | (pins.latch & pins.outputs);
	edges = (high ^ pins.high) & pins.interrupting;
	pins.high = high;
	record(NULL, 0, "pins %lx %lx %lx", pins.outputs,
	       pins.outputs | pins.driven | pins.pulled, high);
	mutex_unlock(&pins_lock);
	for_each_set_bit(line, &edges, LINES)
		generic_handle_domain_irq_safe(header.irq.domain, line);
}

static int lines_get(struct gpio_chip *chip, unsigned long *mask, unsigned long *bits)
{
	unsigned long asked = *mask & pins.asked & ~pins.outputs;

	if (asked) {
		reinit_completion(&answered);
		record(NULL, 0, "sample");
		if (!wait_for_completion_timeout(&answered, 30 * HZ))
			return -ETIMEDOUT;
	}
	*bits = (pins.high & ~asked) | (pins.answer & asked);
	return 0;
}

static int line_get(struct gpio_chip *chip, unsigned int line)
{
	return test_bit(line, &pins.high);
}

static void lines_set(struct gpio_chip *chip, unsigned long *mask, unsigned long *bits)
{
	change(&pins.latch, *mask, *bits);
}

static void line_set(struct gpio_chip *chip, unsigned int line, int level)
{
	change(&pins.latch, BIT(line), level ? ~0UL : 0);
}

static int line_to_input(struct gpio_chip *chip, unsigned int line)
{
	change(&pins.outputs, BIT(line), 0);
	return 0;
}

static int line_to_output(struct gpio_chip *chip, unsigned int line, int level)
{
	line_set(chip, line, level);
	change(&pins.outputs, BIT(line), ~0UL);
	return 0;
}

static int line_direction(struct gpio_chip *chip, unsigned int line)
{
	return test_bit(line, &pins.outputs) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

/* As on a Raspberry Pi, a released line is an input again and keeps its resistor. */
static void line_release(struct gpio_chip *chip, unsigned int line)
{
	line_to_input(chip, line);
}

static int line_configure(struct gpio_chip *chip, unsigned int line, unsigned long setting)
{
	enum pin_config_param what = pinconf_to_config_param(setting);
	bool up = what == PIN_CONFIG_BIAS_PULL_UP, down = what == PIN_CONFIG_BIAS_PULL_DOWN;

	if (!pins.has_bias || !(up || down || what == PIN_CONFIG_BIAS_DISABLE))
		return -ENOTSUPP;
	change(&pins.pulled_up, BIT(line), up ? ~0UL : 0);
	change(&pins.pulled, BIT(line), up || down ? ~0UL : 0);
	return 0;
}

static void edges_off(struct irq_data *irq)
{
	clear_bit(irqd_to_hwirq(irq), &pins.interrupting);
}

static void edges_on(struct irq_data *irq)
{
	set_bit(irqd_to_hwirq(irq), &pins.interrupting);
}

static int edges_choose(struct irq_data *irq, unsigned int type)
{
	return type == IRQ_TYPE_EDGE_BOTH ? 0 : -EINVAL;
}

static const struct irq_chip edges = {
	.name = "testboard",
	.flags = IRQCHIP_IMMUTABLE,
	.irq_mask = edges_off,
	.irq_unmask = edges_on,
	.irq_set_type = edges_choose,
};

static const char *line_names[LINES];
static struct gpio_chip header = {
	.label = "pinctrl-rp1",
	.base = -1,
	.ngpio = LINES,
	.names = line_names,
	.can_sleep = true,
	.free = line_release,
	.get = line_get,
	.get_multiple = lines_get,
	.set = line_set,
	.set_multiple = lines_set,
	.get_direction = line_direction,
	.direction_input = line_to_input,
	.direction_output = line_to_output,
	.set_config = line_configure,
	.irq.handler = handle_simple_irq,
};

/* It takes the number 0, so that the header has to be found by its label. */
static struct gpio_chip decoy = { .label = "gpio-brcmstb", .base = -1, .ngpio = 32 };

/* SPI */

static long spi_transfers_left = -1;

static int spi_carry(struct spi_controller *bus, struct spi_device *spi, struct spi_transfer *part)
{
	if (!spi_transfers_left)
		return -EIO;
	if (spi_transfers_left > 0)
		spi_transfers_left--;
	record(part->tx_buf, part->len, "spi %x %x %x ", spi->chip_select, spi->mode,
	       part->speed_hz);
	return 0;
}

/* I2C: an OLED, an LCD, an LED driver, and a touch controller that latches touches until told */

enum { TOUCH = 0x2c, OLED = 0x3c, TAKEN = 0x3d, LCD = 0x3f, LIGHT = 0x54 };
enum { TOUCH_CONTROL = 0x00, TOUCH_STATUS = 0x03, TOUCH_PRODUCT = 0xfd };

static u8 touch_registers[256] = { [TOUCH_PRODUCT] = 0x51 }, touch_pointer, fingers;

static void touch_carry(struct i2c_msg *message)
{
	if (!message->len)
		return;
	if (message->flags & I2C_M_RD) {
		memset(message->buf, touch_registers[touch_pointer], message->len);
		return;
	}
	touch_pointer = message->buf[0];
	if (message->len < 2)
		return;
	touch_registers[touch_pointer] = message->buf[1];
	if (touch_pointer == TOUCH_CONTROL && !(message->buf[1] & 1))
		touch_registers[TOUCH_STATUS] = fingers;
}

static int i2c_carry(struct i2c_adapter *bus, struct i2c_msg *messages, int count)
{
	struct i2c_msg *message;

	for (message = messages; message < messages + count; message++) {
		bool listens = message->addr == OLED || message->addr == LCD || message->addr == LIGHT;

		if (message->addr == TOUCH)
			touch_carry(message);
		else if (listens && !(message->flags & I2C_M_RD))
			record(message->buf, message->len, "i2c %x ", message->addr);
		else if (message->addr == LIGHT)
			memset(message->buf, 0, message->len);
		else
			return -EREMOTEIO;
	}
	return count;
}

static u32 i2c_abilities(struct i2c_adapter *bus)
{
	return I2C_FUNC_I2C;
}

static const struct i2c_algorithm i2c_methods = {
	.master_xfer = i2c_carry,
	.functionality = i2c_abilities,
};
static struct i2c_adapter i2c_bus = { .name = "testboard", .nr = 1, .algo = &i2c_methods };

/* Lights */

static int pwm_change(struct pwm_chip *chip, struct pwm_device *pwm, const struct pwm_state *state)
{
	record(NULL, 0, "pwm %x %llx %llx %x", pwm->hwpwm, state->period, state->duty_cycle,
	       state->enabled);
	return 0;
}

static const struct pwm_ops pwm_methods = { .apply = pwm_change, .owner = THIS_MODULE };
static struct pwm_chip pwm_chip = { .ops = &pwm_methods, .npwm = 4 };

static void led_change(struct led_classdev *led, enum led_brightness brightness)
{
	record(NULL, 0, "led %x", brightness);
}

static struct led_classdev led = {
	.name = "lcd:backlight",
	.max_brightness = 200,
	.brightness_set = led_change,
};

/* /dev/testboard */

static int obey(const char *command)
{
	unsigned long first = 0, second = 0;
	char verb[8] = "";

	sscanf(command, "%7s %lx %lx", verb, &first, &second);
	if (!strcmp(verb, "drive")) {
		change(&pins.driven_high, first, second);
		change(&pins.driven, ~0UL, first);
	} else if (!strcmp(verb, "ask")) {
		pins.asked = first;
	} else if (!strcmp(verb, "answer")) {
		pins.answer = first;
		complete(&answered);
	} else if (!strcmp(verb, "bias")) {
		pins.has_bias = first;
		change(&pins.pulled, ~0UL, 0);
	} else if (!strcmp(verb, "fail")) {
		spi_transfers_left = first;
	} else if (!strcmp(verb, "mend")) {
		spi_transfers_left = -1;
	} else if (!strcmp(verb, "touch")) {
		fingers = first;
		touch_registers[TOUCH_STATUS] |= fingers;
	} else if (!strcmp(verb, "sleep")) {
		msleep(first);
	} else if (!strcmp(verb, "mark")) {
		record(NULL, 0, "mark %lx", first);
	} else {
		return -EINVAL;
	}
	return 0;
}

static int board_open(struct inode *inode, struct file *file)
{
	file->private_data = kzalloc(COMMAND_SIZE, GFP_KERNEL);
	return file->private_data ? 0 : -ENOMEM;
}

static int board_close(struct inode *inode, struct file *file)
{
	kfree(file->private_data);
	return 0;
}

/* A command may arrive in pieces, so each open file collects its own. */
static ssize_t board_write(struct file *file, const char __user *text, size_t size, loff_t *at)
{
	char *command = file->private_data, letter;
	size_t done, length;

	for (done = 0; done < size; done++) {
		length = strlen(command);
		if (get_user(letter, text + done) || length == COMMAND_SIZE - 1)
			return -EINVAL;
		if (letter != '\n') {
			command[length] = letter;
			continue;
		}
		if (obey(command))
			return -EINVAL;
		memset(command, 0, COMMAND_SIZE);
	}
	return size;
}

static ssize_t board_read(struct file *file, char __user *text, size_t size, loff_t *at)
{
	unsigned int copied;

	if (wait_event_interruptible(journal_readers, !kfifo_is_empty(&journal)))
		return -ERESTARTSYS;
	if (journal_overflowed)
		return -EOVERFLOW;
	return kfifo_to_user(&journal, text, size, &copied) ?: copied;
}

static const struct file_operations board_methods = {
	.owner = THIS_MODULE,
	.open = board_open,
	.release = board_close,
	.read = board_read,
	.write = board_write,
};
static struct miscdevice board = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "testboard",
	.fops = &board_methods,
};

/* The guest is thrown away after one run, so nothing here is ever undone. */

static int __init add_spi(struct device *parent)
{
	static const char *const holders[] = { "spi0 CS0", "spi0 CS1" };
	/* One of the parts that spidev binds to, at the speed that a Pi leaves its bus at. */
	struct spi_board_info part = { .modalias = "dh2228fv", .max_speed_hz = 125000000 };
	struct spi_controller *bus = spi_alloc_master(parent, 0);
	int error;

	if (!bus)
		return -ENOMEM;
	bus->bus_num = 0;
	bus->num_chipselect = ARRAY_SIZE(holders);
	bus->mode_bits = SPI_CPOL | SPI_CPHA | SPI_LSB_FIRST;
	bus->transfer_one = spi_carry;
	error = spi_register_controller(bus);
	for (; !error && part.chip_select < bus->num_chipselect; part.chip_select++) {
		gpiochip_request_own_desc(&header, 8 - part.chip_select, holders[part.chip_select],
					  GPIO_LOOKUP_FLAGS_DEFAULT, GPIOD_OUT_HIGH);
		error = spi_new_device(bus, &part) ? 0 : -ENODEV;
	}
	return error;
}

static int __init testboard_init(void)
{
	/* The name is that of the PWM controller on a Pi 5's header. */
	struct platform_device *platform =
		platform_device_register_simple("1f00098000.pwm", -1, NULL, 0);
	unsigned int line;

	if (IS_ERR(platform))
		return PTR_ERR(platform);
	for (line = 0; line < LINES; line++)
		line_names[line] = kasprintf(GFP_KERNEL, "GPIO%u", line);
	gpio_irq_chip_set_chip(&header.irq, &edges);
	pwm_chip.dev = &platform->dev;
	return gpiochip_add_data(&decoy, NULL) ?:
	       gpiochip_add_data(&header, NULL) ?:
	       add_spi(&platform->dev) ?:
	       i2c_add_numbered_adapter(&i2c_bus) ?:
	       PTR_ERR_OR_ZERO(i2c_new_dummy_device(&i2c_bus, TAKEN)) ?:
	       pwmchip_add(&pwm_chip) ?:
	       led_classdev_register(&platform->dev, &led) ?:
	       misc_register(&board);
}
module_init(testboard_init);

/* The kernel gives these interfaces only to modules that declare this. */
MODULE_LICENSE("GPL");
