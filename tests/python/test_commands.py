import importlib.metadata
import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

import fibersim

THICK_FIBER = [[[[-20, 0, 0, 10], [20, 0, 0, 10]]]]
SECTION = dict(box=np.array([-2, -2, -10, 2, 2, 10]), voxel=1)


@pytest.mark.parametrize("page", ["docs/python.md", "docs/from-fastpli.md"])
def test_the_manuals_scripts_run(checkout, page):
    names = {}
    for block in re.findall(r"```python\n(.*?)```", (checkout / page).read_text(), re.DOTALL):
        exec(block, names)
    assert abs(float(names["maps"].direction.median()) - 30) < 2


def test_the_package_has_the_version_of_the_executable():
    printed = subprocess.check_output([os.environ["FIBERSIM"], "--version"], text=True)
    assert printed.strip() == importlib.metadata.version("fibersim")


def test_a_warning_is_passed_on_and_is_an_error_when_strict():
    fibersim.write_fibers("-a name, odd.h5", THICK_FIBER)
    with pytest.warns(fibersim.FiberSimWarning, match="ambiguous") as caught:
        result = fibersim.simulate("-a name, odd.h5", Path("m.h5"), layer=(1, -0.01, 0, "p"), view=[(0, 0), (5, 90)], **SECTION)
    assert caught[0].filename == __file__
    assert [warning.code for warning in result.warnings] == ["retardance-beyond-90"]
    assert (result.outputs, result.results["voxels"]) == ([Path("m.h5")], 4 * 4 * 20)
    assert fibersim.open("m.h5").azimuth.values.tolist() == [0, 90]

    with pytest.raises(fibersim.InputError, match="retardance"):
        fibersim.simulate("-a name, odd.h5", "strict.h5", layer=["1,-0.01,0,p"], strict=True, **SECTION)
    assert not Path("strict.h5").exists()


def test_bad_input_names_the_keyword_and_its_unit():
    with pytest.raises(fibersim.InputError, match="wavelength: .*in nm") as caught:
        fibersim.simulate("absent.h5", "m.h5", wavelength=0.525)
    assert caught.value.setting == "wavelength"
    with pytest.raises(fibersim.InputError, match="absent.h5: no such file"):
        fibersim.info("absent.h5")


def test_a_solver_that_gives_up_raises_with_its_state():
    fibersim.write_fibers("fibers.h5", [[[[-9, y, 0, 1], [9, y, 0, 1]] for y in range(6)]])
    with pytest.raises(fibersim.NotConvergedError, match="raise max_steps") as caught:
        fibersim.solve("fibers.h5", "solved.h5", max_steps=1)
    assert caught.value.result.results["collisions"] > 0
    assert not fibersim.compare("solved.h5", "fibers.h5")["agree"]


def test_a_missing_executable_is_named(monkeypatch):
    monkeypatch.setenv("FIBERSIM", "/nowhere/fibersim")
    with pytest.raises(fibersim.FiberSimError, match="/nowhere/fibersim was not found"):
        fibersim.init()
