from tests.benchmarks.timing import command, present, process, report

PRICED = ("rts_gmlc/2020-07-06", "ca/2014-09-01_reserves_3", "ferc/2015-01-01_hw")


def run(data):
    command("example:five-bus", "market", repeats=1)  # So that the compiled code is cached.
    for name in PRICED:
        path = present(data / f"data/pglib-uc/{name}.json")
        ours, peer = (
            command(path, "market", "schedule=false"),
            process("-m", "tests.benchmarks.peer_egret", path, "relaxed"),
        )
        assert peer.answer <= ours.answer["summary"]["hull_value"] * (1 + 2e-6)
        report(f"{name}, prices", ours, "Egret's relaxation", peer)
    for name in PRICED[:2]:
        path = present(data / f"data/pglib-uc/{name}.json")
        ours, peer = command(path, "market"), process("-m", "tests.benchmarks.peer_egret", path, "whole")
        dearer = ours.answer["summary"]["schedule_cost"] / peer.answer - 1
        report(f"{name}, prices and schedule (cost {dearer:+.3%})", ours, "Egret's schedule", peer)
