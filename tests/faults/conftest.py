from collections import Counter


def pytest_terminal_summary(terminalreporter):
    """How many faults of each kind were planted, and how many caught."""
    planted, caught = Counter(), Counter()
    for outcome in ("passed", "failed"):
        for report in terminalreporter.stats.get(outcome, ()):
            if kind := dict(report.user_properties).get("fault"):
                planted[kind] += 1
                caught[kind] += outcome == "passed"
    if planted:
        terminalreporter.section("planted faults")
        for kind in sorted(planted):
            terminalreporter.line(f"{kind:40} {caught[kind]:4} of {planted[kind]:4} caught")
        terminalreporter.line(f"{'all':40} {caught.total():4} of {planted.total():4} caught")
