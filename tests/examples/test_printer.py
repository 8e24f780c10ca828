from monogfx.testing import drive
from tests.examples.controls import on_any_glass, with_any_controls, words


@on_any_glass
@with_any_controls
async def test_a_job_is_started_paused_resumed_and_stopped(example, panel, keys):
    async with drive(example("printer").app, panel=panel) as ui:
        assert words(ui).startswith("Ready")
        await ui.press(keys("ok ok next next ok wait:70"))
        assert all(text in words(ui) for text in ("Vase", "1:30", "215", "60", "1%"))
        await ui.press(keys("ok ok back"))
        assert words(ui).startswith("Pau")
        await ui.press(keys("wait:120 ok ok back"))
        assert "Vase 1:30" in words(ui)
        await ui.press(keys("ok next ok"))
        assert "Stop Vase?" in words(ui)
        await ui.press(keys("next ok back wait:20"))
        assert words(ui).startswith("Ready")
        assert "215" not in words(ui)


async def test_the_rows_follow_the_job_while_the_menu_is_open(example):
    module = example("printer")
    async with drive(module.app, panel="cfao4265a-ttl") as ui:
        await ui.press("ok")
        assert words(ui) == "Printer Print Move Heat"
        for change, rows in [
            (lambda: module.printer.start("Vase"), "Pause Stop Heat"),
            (module.printer.pause, "Resume Stop Move Heat"),
            (module.printer.stop, "Print Move Heat"),
        ]:
            change()
            await ui.wait(1)
            assert words(ui) == f"Printer {rows}"


@on_any_glass
@with_any_controls
async def test_each_step_of_a_jog_moves_the_axis_and_leaving_keeps_it(example, panel, keys):
    module = example("printer")
    async with drive(module.app, panel=panel) as ui:
        await ui.press(keys("ok next ok next next ok less more more more"))
        assert module.printer.z == 0.3
        await ui.press(keys("back back back"))
        assert "Z0.3" in words(ui)


@on_any_glass
async def test_the_status_screen_says_which_temperature_is_which(example, panel):
    async with drive(example("printer").app, panel=panel) as ui:
        assert {"Nozzle", "Bed"} <= {*words(ui).split()}


async def test_the_end_of_a_job_is_told_and_the_heaters_go_off(example):
    module = example("printer")
    async with drive(module.app, reinit_every=0) as ui:
        await ui.press("ok ok ok wait:400")
        assert words(ui).startswith("Done")
        assert (module.printer.nozzle_target, module.printer.bed_target) == (0, 0)
