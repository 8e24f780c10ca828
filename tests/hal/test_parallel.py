from monogfx.hal.parallel import ParallelBus, idle, read_steps, write_steps


def levels(steps):
    return [(*step.strobes, step.data, step.sample) for step in steps]


def test_8080_latches_a_steady_byte_as_wr_rises():
    assert idle(ParallelBus.INTEL) == (1, 1)
    assert levels(write_steps(ParallelBus.INTEL, b"\xa5")) == [
        (0, 1, 0xA5, False),
        (1, 1, 0xA5, False),
    ]


def test_6800_latches_a_steady_byte_as_e_falls_with_rw_low():
    assert idle(ParallelBus.MOTOROLA) == (0, 0)
    assert levels(write_steps(ParallelBus.MOTOROLA, b"\xa5")) == [
        (0, 1, 0xA5, False),
        (0, 0, 0xA5, False),
    ]


def test_8080_lets_go_of_the_data_lines_before_it_lowers_rd():
    assert levels(read_steps(ParallelBus.INTEL, 1)) == [
        (1, 1, None, False),
        (1, 0, None, True),
        (1, 1, None, False),
    ]


def test_6800_changes_rw_only_while_e_is_low():
    assert levels(read_steps(ParallelBus.MOTOROLA, 1)) == [
        (1, 0, None, False),
        (1, 1, None, True),
        (1, 0, None, False),
        (0, 0, None, False),
    ]
