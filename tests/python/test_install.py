"""Installing from the sources, by pip and by cargo."""

import os
import shutil
import tarfile

from installed import alone, assert_runs_the_main_job, assert_the_package_finds_its_command_and_gmsh, fresh_environment
from support import ROOT, run, slow

pytestmark = slow


def repository(folder):
    """Makes one of the working tree's tracked files, and returns its commit."""
    for name in run("git", "ls-files", cwd=ROOT).stdout.splitlines():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    for command in ["init", "add .", "-c user.name=test -c user.email=test@example.com commit -m test"]:
        run("git", *command.split(), cwd=folder)
    return run("git", "rev-parse", "HEAD", cwd=folder).stdout.strip()


def quick_builds(target):
    """An environment that barely optimises, and starts from the dependencies that are compiled. That saves minutes."""
    shutil.copytree(ROOT / "target/debug", target / "debug", ignore=shutil.ignore_patterns("incremental", "crankfmu*"))
    return {name: value for name, value in os.environ.items() if not name.startswith("CRANKFMU")} | {
        "CARGO_TARGET_DIR": str(target),
        "CRANKFMU_FMU_TARGET_DIR": str(target / "fmu-binary"),
        "CARGO_PROFILE_FMU_OPT_LEVEL": "0",
        "CARGO_PROFILE_FMU_LTO": "off",
        "MATURIN_PEP517_ARGS": "--profile dev",
    }


def test_what_pip_and_cargo_install_from_git_or_a_package_works_far_from_any_checkout(tmp_path):
    """One test, since each build starts from the last."""
    sources, building = tmp_path / "sources", quick_builds(tmp_path / "target")
    commit = repository(sources)
    from_git = ["--cache-dir", tmp_path / "cache", f"git+{sources.as_uri()}@{commit}"]
    by_pip = fresh_environment(tmp_path / "pip", *from_git, env=building)
    cargo_install = ["cargo", "install", "--locked", "--debug", "--root"]
    run(*cargo_install, tmp_path / "cargo", "--git", sources.as_uri(), "crankfmu", env=building)

    run("cargo", "package", "--locked", "--no-verify", cwd=sources, env=building)
    with tarfile.open(next(tmp_path.glob("target/package/*.crate"))) as archive:
        archive.extractall(sources / "unpacked", filter="data")
    unoptimised = [
        "--path",
        next((sources / "unpacked").iterdir()),
        "--config=profile.dev.package.crankfmu.opt-level=0",
    ]
    run(*cargo_install, tmp_path / "crate", *unoptimised, env=building)
    for folder in [sources, tmp_path / "target"]:
        shutil.rmtree(folder)

    wheel = next(tmp_path.glob("cache/wheels/**/crankfmu-*.whl"))
    from_wheel = fresh_environment(tmp_path / "wheel", f"{wheel}[gmsh]")
    for programs in [by_pip, from_wheel, tmp_path / "cargo/bin"]:
        assert_runs_the_main_job(programs)
    assert_the_package_finds_its_command_and_gmsh(from_wheel)
    assert "Utilisation 0.553" in alone(
        tmp_path / "crate/bin", "crankfmu", "run", "examples/truck-six.toml", "-o", "out"
    )


def test_a_users_target_cpu_does_not_reach_the_fmus_binary(tmp_path):
    script = max(ROOT.glob("target/debug/build/crankfmu-*/build-script-build"), key=os.path.getmtime)
    target = run("rustc", "--print", "host-tuple").stdout.strip()
    from_cargo = {"CARGO": "cargo", "CARGO_FEATURE_CLI": "1", "CARGO_CFG_TARGET_OS": "linux", "TARGET": target}
    from_cargo["PROFILE"] = "release"
    tuned = dict.fromkeys(["CARGO_BUILD_RUSTFLAGS", "RUSTFLAGS", "CARGO_ENCODED_RUSTFLAGS"], "-Ctarget-cpu=haswell")
    run(script, cwd=ROOT, env=os.environ | from_cargo | tuned | {"OUT_DIR": str(tmp_path)})
    # That processor has BMI2, which nothing asks for by itself.
    assert "shlx" not in run("objdump", "-d", tmp_path / "fmu.bin").stdout
