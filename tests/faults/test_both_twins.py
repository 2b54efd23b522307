"""The same wrong sign in both twins, which no cross-check can see, fails the physics tests."""

import re
import subprocess
import sys

import pytest

from emref.catalogue._registry import catalogue


def physics(root, *options):
    command = [sys.executable, "-m", "pytest", "-xq", "-p", "no:cacheprovider", "tests/physics"]
    return subprocess.run([*command, *options], cwd=root, capture_output=True, text=True)


def test_sound_twins_pass(pytestconfig):
    run = physics(pytestconfig.rootpath)
    assert run.returncode == pytest.ExitCode.OK, run.stdout


@pytest.mark.parametrize("name", catalogue())
def test_a_shared_sign_error_is_caught(pytestconfig, record_property, name):
    record_property("fault", "the same sign in both twins")
    run = physics(pytestconfig.rootpath, "-p", "tests.faults.planting", "--flip", name)
    assert run.returncode == pytest.ExitCode.TESTS_FAILED, run.stdout + run.stderr
    assert re.search(r"^E +(assert|AssertionError)", run.stdout, re.M), "caught only by a crash"
