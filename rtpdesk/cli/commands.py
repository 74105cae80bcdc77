"""The commands, their flags and their exit statuses."""

import argparse
import io
import multiprocessing
import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from rtpdesk.cli.launch import open_window
from rtpdesk.cli.profile import add_profile_flags, pairs, print_profile
from rtpdesk.cli.self_test import self_test
from rtpdesk.cli.terminal import run_in_terminal, summary
from rtpdesk.files.contents import Contents
from rtpdesk.files.grid import ReadOptions
from rtpdesk.files.project_file import SUFFIX
from rtpdesk.files.results import result_json
from rtpdesk.files.sources import read_source, write_target
from rtpdesk.log import log_fault
from rtpdesk.model.faults import InputError, NoSolutionError
from rtpdesk.model.project import Project
from rtpdesk.model.scenarios import checked_scenario
from rtpdesk.output import write_output
from rtpdesk.solvers.progress import StoppedError
from rtpdesk.studies.comparing.inputs import read_varied
from rtpdesk.studies.comparing.sweep import sweep
from rtpdesk.studies.registry import STUDIES, find_study
from rtpdesk.studies.result import Result
from rtpdesk.studies.single import SINGLE
from rtpdesk.version import VERSION

FAULT, BAD_INPUT, NO_SOLUTION, INTERRUPTED = 1, 2, 3, 130

_SOURCE = "a project file, a workbook, a folder of TABLE.csv files, another tool's model, or example:NAME"


def main(arguments: Sequence[str] | None = None) -> int:
    multiprocessing.freeze_support()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    options = _parse(list(sys.argv[1:] if arguments is None else arguments))
    try:
        return int(options.act(options))
    except InputError as error:
        return _fail(BAD_INPUT, str(error))
    except NoSolutionError as error:
        return _fail(NO_SOLUTION, f"No solution. {error}")
    except (KeyboardInterrupt, StoppedError):
        return _fail(INTERRUPTED, "Stopped before there was an answer.")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Or Python complains again as it exits.
        return 0
    except Exception as error:
        if os.environ.get("RTPDESK_DEBUG"):
            raise
        return _fail(FAULT, log_fault(error))


def _parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="rtpdesk",
        usage="rtpdesk [PROJECT] | rtpdesk COMMAND ...",
        description="Design electricity prices and service contracts. With no command, opens the window.",
    )
    parser.add_argument("--version", action="version", version=f"rtpdesk {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", prog="rtpdesk")

    run = commands.add_parser(
        "run", help="run a study", epilog=_settings_help(), formatter_class=argparse.RawDescriptionHelpFormatter
    )
    _add_study_flags(run)
    run.set_defaults(act=_run)

    sweep = commands.add_parser("sweep", help="run a study for each value of an input")
    _add_study_flags(sweep)
    sweep.add_argument(
        "--vary", action="append", required=True, metavar="TABLE.ROW.COLUMN=V1,V2", help="an input, and its values"
    )
    where = sweep.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, metavar="N", help="local processes (default: one for each core)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="a Dask cluster to run on instead")
    sweep.set_defaults(act=_sweep)

    convert = commands.add_parser("convert", help="save a project in another form")
    convert.add_argument("source", metavar="SOURCE", help=_SOURCE)
    convert.add_argument("target", metavar="TARGET", help=f"a {SUFFIX} or .xlsx file, or a folder")
    _add_reading_flags(convert)
    convert.set_defaults(act=_convert)

    profile = commands.add_parser("profile", help="read a time series, and sum it up")
    add_profile_flags(profile)
    _add_reading_flags(profile)
    profile.set_defaults(act=print_profile)

    commands.add_parser("self-test", help="check that this copy works").set_defaults(act=lambda _: self_test())

    if not arguments or (len(arguments) == 1 and arguments[0] not in commands.choices and arguments[0][:1] != "-"):
        return argparse.Namespace(act=lambda _: open_window(arguments[0] if arguments else None))
    return parser.parse_args(arguments)


def _add_study_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="SOURCE", help=_SOURCE)
    parser.add_argument("study", metavar="STUDY", help=", ".join(STUDIES))
    parser.add_argument("--scenario", metavar="NAME", help="default: the base")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="change a setting")
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON")
    parser.add_argument(
        "--out", type=Path, metavar="PATH", help=f"also write it: .pdf, .xlsx, .json, .csv, {SUFFIX} or a folder"
    )
    _add_reading_flags(parser)


def _add_reading_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("for files that can be read in two ways")
    group.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark")
    group.add_argument("--encoding", metavar="NAME", help="the text encoding, such as cp1250")


def _settings_help() -> str:
    lines = (f"  {name}: {', '.join(each.name for each in study.settings)}" for name, study in STUDIES.items())
    return "\n".join(["settings:", *lines])


def _read(options: argparse.Namespace) -> Contents:
    contents = read_source(options.source, ReadOptions(decimal=options.decimal, encoding=options.encoding))
    for note in contents.warnings:
        print(note, file=sys.stderr)
    return contents


def _configured(options: argparse.Namespace, contents: Contents) -> Project:
    settings = pairs(options.set, "--set", "method=mip")
    return find_study(options.study).configure(checked_scenario(contents.project, options.scenario), settings)


def _run(options: argparse.Namespace) -> int:
    study, contents = find_study(options.study), _read(options)
    project = _configured(options, contents)
    return _deliver(options, contents, project, run_in_terminal(partial(study.run, project)))


def _sweep(options: argparse.Namespace) -> int:
    if find_study(options.study).name not in SINGLE or (options.workers is not None and options.workers < 1):
        raise InputError(f"A sweep needs 1 or more workers, and one of the studies {', '.join(SINGLE)}.")
    contents = _read(options)
    project = _configured(options, contents)
    varied = [pairs([text], "--vary", "units.coal.energy_cost=20,30").popitem() for text in options.vary]
    inputs = [read_varied(project, path, values) for path, values in varied]
    result = run_in_terminal(partial(sweep, project, options.study, inputs, options.workers, options.scheduler))
    names = ("input", "values", "second_input", "second_values")
    project = STUDIES["sweep"].configure(
        project, {"study": options.study, **dict(zip(names, sum(varied, ()), strict=False))}
    )
    return _deliver(options, contents, project, replace(result, fingerprint=STUDIES["sweep"].fingerprint(project)))


def _deliver(options: argparse.Namespace, contents: Contents, project: Project, result: Result) -> int:
    result = replace(result, warnings=(*contents.warnings, *result.warnings))
    print(result_json(result) if options.json else summary(STUDIES[result.study], result), flush=True)
    if options.out and options.out.suffix.lower() == SUFFIX:
        kept = contents.project if options.scenario else project
        write_target(Contents(kept, {**contents.results, result.study: result}), options.out)
    elif options.out:
        write_output(result, options.out, project)
    if failed := [check.name for check in result.checks if not check.passed]:
        return _fail(FAULT, f"Do not rely on this result. These checks failed: {'; '.join(failed)}.")
    return 0


def _convert(options: argparse.Namespace) -> int:
    write_target(_read(options), options.target)
    return 0


def _fail(status: int, message: str) -> int:
    print(message, file=sys.stderr)
    return status
