"""Large input, a full disk and an interrupt."""

import os
import resource
import signal
import struct
import subprocess
import threading
import time
import zipfile
import zlib

import pytest
from support import COMMAND, PLAIN_FOUR, ROOT, crankfmu, engine_file, refusal, slow

TRUCK = engine_file("truck-six")


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (512 << 20, 512 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


def sparse(path):
    with open(path, "wb") as file:
        file.truncate(3 << 30)


def bomb(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive, archive.open("xl/sharedStrings.xml", "w") as part:
        for _ in range(200):
            part.write(b" " * (1 << 20))


@pytest.mark.parametrize(
    ("command", "write"),
    [
        ("scf", sparse),
        ("trace", sparse),
        ("trace", bomb),
        ("trace", lambda path: path.write_text("1," * 30_000_000)),
        ("trace", lambda path: path.write_text(("1," * 400_000 + "\n") * 20)),
        ("trace", lambda path: path.write_text("angle,p [bar]\n" + "1,1\n" * 25_000_000)),
    ],
)
def test_oversized_input_is_refused_within_512_mb_and_10_s(tmp_path, command, write):
    write(tmp_path / "huge")
    assert "limit" in refusal(command, tmp_path / "huge", preexec_fn=capped)


def with_shared_strings(path, claimed, present):
    """A small, sound workbook but for its table of strings."""
    sound = zipfile.ZipFile(ROOT / "tests/data/files/trace-sheet-space.xlsx")
    with sound, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name in set(sound.namelist()) - {"xl/sharedStrings.xml"}:
            archive.writestr(name, sound.read(name))
        archive.writestr("xl/sharedStrings.xml", f'<sst uniqueCount="{claimed}">{"<si/>" * present}</sst>')
    return path


@pytest.mark.parametrize("claimed", [10**8, 10**18])
def test_a_count_of_shared_strings_that_is_too_high_costs_no_memory(tmp_path, claimed):
    workbook = with_shared_strings(tmp_path / "false.xlsx", claimed, present=1)
    assert crankfmu("trace", workbook, preexec_fn=capped)["strokes"] == 4


def test_a_count_of_shared_strings_that_is_too_low_is_not_believed(tmp_path):
    workbook = with_shared_strings(tmp_path / "false.xlsx", claimed=1, present=20_000_000)
    assert "limit" in refusal("trace", workbook, preexec_fn=capped)


def test_a_matlab_file_that_unpacks_to_more_than_the_memory_is_refused(tmp_path):
    packer = zlib.compressobj(1)
    packed = b"".join(packer.compress(bytes(1 << 20)) for _ in range(600)) + packer.flush()
    header = b"MATLAB 5.0".ljust(124) + b"\0\1IM" + struct.pack("<II", 15, len(packed))
    (tmp_path / "bomb.mat").write_bytes(header + packed)
    assert "out of memory" in refusal("trace", tmp_path / "bomb.mat", preexec_fn=capped)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_full_disk_leaves_earlier_outputs_whole(tmp_path):
    def little_room():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (3 << 20, 3 << 20))

    crankfmu("run", TRUCK, "-o", tmp_path)
    before = contents(tmp_path)
    assert "results.csv" in refusal("run", TRUCK, "-o", tmp_path, "--speed=900rpm", preexec_fn=little_room)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("interrupt", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_earlier_outputs_whole(tmp_path, interrupt):
    crankfmu("run", TRUCK, "-o", tmp_path)
    before = contents(tmp_path)
    process = subprocess.Popen([COMMAND, "run", TRUCK, "-o", tmp_path, "--step=0.001deg", "--every=1"])
    while not list(tmp_path.glob(".*/results.csv")) and process.poll() is None:
        time.sleep(0.01)
    process.send_signal(interrupt)
    assert process.wait() == 130 and contents(tmp_path) == before


def replay_memory(folder, rows):
    """The command's peak memory in bytes, for a history that comes through a pipe."""
    folder.mkdir()
    os.mkfifo(folder / "loads.csv")
    flags = ["--set=engine.firing_order=[1]", "--loads", folder / "loads.csv", "-o", folder / "out"]
    process = subprocess.Popen([COMMAND, "run", PLAIN_FOUR, *flags], stdout=subprocess.DEVNULL)

    def write():
        with open(folder / "loads.csv", "w") as pipe:
            pipe.write("time [ms],crank_angle [deg],speed [deg/s],cylinder[1].F_radial,cylinder[1].F_tangential\n")
            pipe.writelines(f"{row},{row % 720},1000,{row % 720 * 50},{row % 97}\n" for row in range(rows))

    threading.Thread(target=write, daemon=True).start()
    # The high-water mark of the process itself; rusage would count the fork of this one too.
    peak = 0
    while process.poll() is None:
        with open(f"/proc/{process.pid}/status") as status:
            peak = max([peak, *(int(line.split()[1]) << 10 for line in status if line.startswith("VmHWM"))])
        time.sleep(0.005)
    assert process.returncode == 0 and f'"cycles": {(rows - 1) // 720},' in (folder / "out/summary.json").read_text()
    return peak


@slow
def test_ten_million_rows_replay_in_the_memory_of_a_short_file(tmp_path):
    short, long = replay_memory(tmp_path / "short", 100_000), replay_memory(tmp_path / "long", 10_000_000)
    assert long < short + (3 << 20)


@pytest.mark.parametrize("command", [["check"], ["sweep", "--from=1000rpm", "--to=2550rpm", "--by=50rpm"]])
def test_the_largest_engine_shows_its_progress_on_a_terminal(command):
    screen, terminal = os.openpty()
    arguments = [COMMAND, command[0], ROOT / "tests/data/cases/limits.toml", *command[1:]]
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=terminal, env=environment) as process:
        os.close(terminal)
        shown = os.read(screen, 1000).decode()
        is_running = process.poll() is None
        process.terminate()
    os.close(screen)
    assert is_running and "warning" not in shown and " 0" in shown
