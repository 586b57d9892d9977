"""Run the study in a YAML file, and write its figures, tables and report."""

from harness.sweep import command

USAGE = """\
usage: python -m harness study FILE [KEY=VALUE...]

Run the study in a YAML file, and write its figures, tables and report. Runs that
the store already has are not made again.

A study file looks like this. Each of its sections is optional.

  with: seed=range(10) trials=3    # keys for every job
  vary:                            # axes: each entry of one meets each entry of the others
    method:
      KUW: algo=kuw
      SBL: algo=sbl algo.alpha=0.2,0.3
    shape:
      sparse: graph=hyper_random graph.n=10000 graph.m=5000
      dense: graph=hyper_random graph.n=2000 graph.m=20000
  plots:                           # figures to draw
    alpha: {x: algo.alpha, y: depth, hue: method, col: shape}
  tables:                          # tables of means, as CSV and LaTeX
    depths: {rows: shape, columns: method, value: depth}
  claims:                          # bounds to hold against the runs
    few rounds: {of: rounds, at_most: 4 * sqrt(n)}

After the file's name you can give:

  KEY=VALUE         a value that replaces the file's, such as 'seed=range(3)'
  AXIS=NAME,NAME    the entries of an axis to run, such as method=KUW
  out=FOLDER        where the results go; by default results/sweep

docs/tutorial.md writes a study step by step, and docs/configs.md has the details."""


def main(argv: list[str]) -> int:
    """Run the command with the arguments after its name, and return the exit status."""
    if "-h" in argv or "--help" in argv:
        print(USAGE)
        return 0
    return command.main_with_study(argv)
