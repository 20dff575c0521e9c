"""The races on corpora of text and tokens. Each gives one table of docs/benchmarks.md."""

import json
import os
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import sufsync
from measure import in_turns, output_of, paired_ratio, table
from workspace import Bench


def tokens(bench: Bench) -> str:
    from token_race import token_rows  # Only this race needs the packages.

    indexes = (bench.index("tokens", "--fast-search"), bench.index("tokens"))
    paths = (bench.text("tokens"), *indexes, bench.cache / "tokens.tokengrams")
    return table(token_rows(*paths, bench.rounds))


def as_jsonl(bench: Bench, name: str, parts: int) -> tuple[list[str], Path]:
    """A text cut into so many documents, and a file of them."""
    text = bench.text(name).read_bytes().decode(errors="replace")
    size = -(-len(text) // parts)
    texts = [text[at : at + size] for at in range(0, len(text), size)]
    path = bench.corpus / f"{name}.jsonl"
    with path.open("w") as file:
        file.writelines(json.dumps({"id": k, "text": one}) + "\n" for k, one in enumerate(texts))
    return texts, path


def dedup(bench: Bench) -> str:
    texts, path = as_jsonl(bench, "source", 50_000)
    index, files = bench.index(path.name, "--lcp"), [bench.cache / "clean", bench.cache / "spans"]
    commands = [
        bench.command("dedup", index, path, "--min-length=100", "-o", "-"),
        bench.command("repeats", index, "--min-length=100", "--keep-first"),
    ]
    ours, repeats = in_turns(commands, bench.rounds, files)
    expected = [bytearray(text.encode()) for text in texts]
    for number, begin, end in map(str.split, reversed(files[1].read_text().splitlines())):
        del expected[int(number)][int(begin) : int(end)]
    with files[0].open() as file:
        if [json.loads(line)["text"].encode() for line in file] != [one for one in expected if one]:
            raise RuntimeError("the cleaned corpus differs from the spans of repeats")
    row = [
        "source",
        f"{median(ours):.1f}",
        f"{median(repeats):.1f}",
        paired_ratio(ours, repeats, 2),
    ]
    return table([["Text", "`dedup`, s", "`repeats`, s", "Ratio"], row])


def frequent(bench: Bench) -> str:
    index, file = bench.index("source", "--lcp"), bench.cache / "frequent"
    commands = [
        bench.command("frequent", index, "--min-length=100"),
        bench.command("repeats", index, "--min-length=100", "--keep-first"),
    ]
    ours, repeats = in_turns(commands, bench.rounds, [file, Path(os.devnull)])
    text = bench.text("source").read_bytes()
    for found in map(json.loads, file.read_text().splitlines()[::10]):
        passage, count, at = found["text"].encode(errors="surrogateescape"), 0, -1
        while (at := text.find(passage, at + 1)) >= 0:
            count += 1
        if count != found["count"]:
            raise RuntimeError("a count differs from that of the text")
    row = [
        "source",
        f"{median(ours):.2f}",
        f"{median(repeats):.2f}",
        paired_ratio(ours, repeats, 2),
    ]
    return table([["Text", "`frequent`, s", "`repeats --keep-first`, s", "Ratio"], row])


def fold(bench: Bench) -> str:
    commands = [bench.build_command("english", flags) for flags in ("--fold", "")]
    for command in commands:
        command[command.index("--threads=2")] = "--threads=1"
    folded, plain = in_turns(commands, bench.rounds)
    output_of(bench.build / "sufsync", "verify", commands[0][-1], bench.text("english"))
    row = [
        "english",
        f"{median(folded):.2f}",
        f"{median(plain):.2f}",
        paired_ratio(folded, plain, 2),
    ]
    return table([["Text", "`--fold`, s", "Without, s", "Ratio"], row])


def documents(bench: Bench) -> str:
    texts, path = as_jsonl(bench, "english", 20_000)
    builds: list[Callable[[], sufsync.Index]] = [
        lambda: sufsync.Index.from_documents(iter(texts), threads=1),
        lambda: sufsync.Index.build(path, threads=1),
    ]
    times: list[list[float]] = [[], []]
    for turn in range(2 * bench.rounds):
        start = time.perf_counter()
        index = builds[turn % 2]()
        times[turn % 2].append(time.perf_counter() - start)
        if turn < 2 and index.extract() != "\n".join(texts).encode():
            raise RuntimeError("the index differs from its documents")
    row = ["english", *(f"{median(own):.2f}" for own in times), paired_ratio(times[0], times[1], 2)]
    return table([["Text", "`from_documents`, s", "`build` of JSONL, s", "Ratio"], row])
