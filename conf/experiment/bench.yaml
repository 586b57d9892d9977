# @package _global_
# The benchmark of docs/performance.md, which `python -m harness bench` runs.

bench:
  benchmarks: 3  # each builds the instances anew, and gives one value of each ratio
  runs: 9  # of each contender on each instance in a benchmark; the median counts
  slow_runs: 3  # for those that take seconds
  whole_runs: 5  # how often --whole-runs times each step
  n: 2097152
  dim: 20
  hyper_n: 1048576
  hyper_m: 4194304
  absorb_n: 262144
  sets_n: 20000  # NetworkX takes quadratic time, so the sizes of sets are compared on small graphs
  pbbs: []  # paths of programs; --pbbs sets them
  quick: {benchmarks: 1, runs: 3, slow_runs: 1, whole_runs: 1, n: 32768, dim: 14, hyper_n: 8192, hyper_m: 32768, absorb_n: 4096, sets_n: 1000}  # what --quick sets

  # Among the contenders, a list gives one for each value. A ratio divides the best median of those
  # that match `time` by the best of those that match `over`. Its limits are [target, aim].
  # With `clock: cpu` a contender's time is that of all its threads, and only a ratio that says so matches it.
  suites:
    Graphs:
      instances:
        Erdős–Rényi: &erdos_renyi {name: erdos_renyi, n: "${bench.n}", degree: 16}
        power law: &power_law {name: power_law, n: "${bench.n}", degree: 16, exponent: 2.3}
        cube: {name: cube, dim: "${bench.dim}"}
      without_targets: [cube]
      contenders:
        - {algo: greedy, threads: [1, 2]}
        - {algo: greedy_parallel, window: [4096, 65536, null], threads: 2}
        - {algo: pyamg, method: serial, threads: 1}
        - {algo: external, program: "${bench.pbbs}", repeats: 5, threads: 2, runs: 2}
        - {algo: luby_priority, threads: [1, 2]}
        - {algo: pyamg, method: parallel, threads: 1}
        - {algo: luby, threads: [1, 2]}
        - {algo: networkit, threads: 2, runs: "${bench.slow_runs}"}
        - {algo: permutation, threads: [1, 2]}
        - {algo: ghaffari, threads: [1, 2], runs: "${bench.slow_runs}"}
        - {algo: [greedy, greedy_parallel, luby, luby_priority, ghaffari], threads: [1, 64], clock: cpu, runs: "${bench.slow_runs}"}
      ratios:
        PyAMG serial ÷ our best in index order:
          {time: {method: serial}, over: {algo: [greedy, greedy_parallel]}, at_least: [4.5, 8]}
        PyAMG serial ÷ greedy:
          {time: {method: serial}, over: {algo: greedy}, at_least: [2, 3], only: cube}
        PyAMG serial ÷ greedy, both on 1 thread:
          {time: {method: serial}, over: {algo: greedy, threads: 1}}
        the best PBBS program ÷ our best in index order:
          {time: {algo: external}, over: {algo: [greedy, greedy_parallel]}}
        PyAMG parallel (1 thread) ÷ luby_priority (2 threads):
          {time: {method: parallel}, over: {algo: luby_priority, threads: 2}, at_least: [5.5, 10]}
        PyAMG parallel ÷ luby_priority, both on 1 thread:
          {time: {method: parallel}, over: {algo: luby_priority, threads: 1}}
        NetworKit ÷ luby, both on 2 threads:
          {time: {algo: networkit}, over: {algo: luby, threads: 2}, at_least: [10, 25]}
        luby, 1 thread ÷ 2:
          {time: {algo: luby, threads: 1}, over: {algo: luby, threads: 2}, at_least: [1.5, 1.8]}
        luby_priority, 1 thread ÷ 2:
          {time: {algo: luby_priority, threads: 1}, over: {algo: luby_priority, threads: 2}, at_least: [1.5, 1.8]}
        permutation, 1 thread ÷ 2:
          {time: {algo: permutation, threads: 1}, over: {algo: permutation, threads: 2}, at_least: [1.5, 1.8]}
        greedy, CPU time on 64 threads ÷ 1:
          {time: {algo: greedy, clock: cpu, threads: 64}, over: {algo: greedy, clock: cpu, threads: 1}, at_most: [2, 1.3]}
        greedy_parallel, CPU time on 64 threads ÷ 1:
          {time: {algo: greedy_parallel, clock: cpu, threads: 64}, over: {algo: greedy_parallel, clock: cpu, threads: 1}, at_most: [2, 1.3]}
        luby, CPU time on 64 threads ÷ 1:
          {time: {algo: luby, clock: cpu, threads: 64}, over: {algo: luby, clock: cpu, threads: 1}, at_most: [2, 1.3]}
        luby_priority, CPU time on 64 threads ÷ 1:
          {time: {algo: luby_priority, clock: cpu, threads: 64}, over: {algo: luby_priority, clock: cpu, threads: 1}, at_most: [2, 1.3]}
        ghaffari, CPU time on 64 threads ÷ 1:
          {time: {algo: ghaffari, clock: cpu, threads: 64}, over: {algo: ghaffari, clock: cpu, threads: 1}, at_most: [2, 1.3]}

    Hypergraphs:
      instances:
        sizes 2 to 24: {name: hyper_random, n: "${bench.hyper_n}", m: "${bench.hyper_m}", min_size: 2, max_size: 24}
      contenders:
        - {algo: [greedy, permutation, kuw, sbl], threads: [1, 2]}
        - {algo: [permutation, kuw, sbl], threads: [1, 64], clock: cpu, runs: "${bench.slow_runs}"}
      ratios:
        permutation ÷ greedy: {time: {algo: permutation}, over: {algo: greedy}, at_most: [3, 1]}
        kuw (2 threads) ÷ greedy (1):
          {time: {algo: kuw, threads: 2}, over: {algo: greedy, threads: 1}, at_most: [1.25, 0.7]}
        sbl (2 threads) ÷ greedy (1):
          {time: {algo: sbl, threads: 2}, over: {algo: greedy, threads: 1}, at_most: [2, 1]}
        permutation, 1 thread ÷ 2:
          {time: {algo: permutation, threads: 1}, over: {algo: permutation, threads: 2}, at_least: [1.5, 1.8]}
        kuw, 1 thread ÷ 2:
          {time: {algo: kuw, threads: 1}, over: {algo: kuw, threads: 2}, at_least: [1.5, 1.8]}
        sbl, 1 thread ÷ 2:
          {time: {algo: sbl, threads: 1}, over: {algo: sbl, threads: 2}, at_least: [1.5, 1.8]}
        permutation, CPU time on 64 threads ÷ 1:
          {time: {algo: permutation, clock: cpu, threads: 64}, over: {algo: permutation, clock: cpu, threads: 1}, at_most: [2, 1.3]}
        kuw, CPU time on 64 threads ÷ 1:
          {time: {algo: kuw, clock: cpu, threads: 64}, over: {algo: kuw, clock: cpu, threads: 1}, at_most: [2, 1.3]}
        sbl, CPU time on 64 threads ÷ 1:
          {time: {algo: sbl, clock: cpu, threads: 64}, over: {algo: sbl, clock: cpu, threads: 1}, at_most: [2, 1.3]}

    Triples:
      instances:
        random triples: {name: hyper_bounded_dim, n: "${bench.hyper_n}", m: "${bench.hyper_m}", dimension: 3}
      contenders:
        - {algo: greedy, threads: [1, 2]}
        - {algo: [kuw, bl], threads: [1, 2]}
        - {algo: bl, threads: [1, 64], clock: cpu, runs: "${bench.slow_runs}"}
      ratios:
        bl ÷ greedy: {time: {algo: bl}, over: {algo: greedy}, at_most: [40, 10]}
        kuw, 1 thread ÷ 2:
          {time: {algo: kuw, threads: 1}, over: {algo: kuw, threads: 2}, at_least: [1.5, 1.8]}
        bl, 1 thread ÷ 2:
          {time: {algo: bl, threads: 1}, over: {algo: bl, threads: 2}, at_least: [1.5, 1.8]}
        bl, CPU time on 64 threads ÷ 1:
          {time: {algo: bl, clock: cpu, threads: 64}, over: {algo: bl, clock: cpu, threads: 1}, at_most: [2, 1.3]}

    Absorbing edges:
      instances:
        sizes 2 to 24: {name: hyper_random, n: "${bench.absorb_n}"}
        one sunflower: {name: hyper_sunflower, n: "${bench.absorb_n}", petals: "${bench.absorb_n}"}
        one star: {name: hyper_sunflower, n: "${bench.absorb_n}", petals: "${bench.absorb_n}", core: 1, petal_size: 1}
      contenders:
        - {algo: permutation, absorb: [false, true], threads: 2}
      ratios:
        permutation, absorb=true ÷ false: {time: {absorb: true}, over: {absorb: false}, at_most: [30]}

    Including and excluding 1% of the vertices:
      instances:
        Erdős–Rényi: *erdos_renyi
        power law: *power_law
      contenders:
        - {algo: [greedy, luby_priority], constraint: [include, exclude], threads: 2, runs: "${bench.slow_runs}"}
        - {task: generate, by: ours, threads: 2, runs: "${bench.slow_runs}"}
      ratios:
        greedy with include ÷ generating:
          {time: {algo: greedy, constraint: include}, over: {task: generate}, at_most: [2]}
        greedy with exclude ÷ generating:
          {time: {algo: greedy, constraint: exclude}, over: {task: generate}, at_most: [2]}
        luby_priority with include ÷ generating:
          {time: {algo: luby_priority, constraint: include}, over: {task: generate}, at_most: [2]}
        luby_priority with exclude ÷ generating:
          {time: {algo: luby_priority, constraint: exclude}, over: {task: generate}, at_most: [2]}

    Generating, reading and writing:
      instances:
        Erdős–Rényi: *erdos_renyi
      contenders:
        - {task: [generate, edgelist, metis], by: networkit, threads: 2, runs: "${bench.slow_runs}"}
        - {task: [generate, metis], by: ours, threads: 2, runs: "${bench.slow_runs}"}
        - {task: [edgelist, write], by: [ours, pyarrow], threads: 2, runs: "${bench.slow_runs}"}
        - {task: [named, columns], by: ours, threads: 2, runs: "${bench.slow_runs}"}
      ratios:
        generating, NetworKit ÷ ours:
          {time: {task: generate, by: networkit}, over: {task: generate, by: ours}, at_least: [3, 6]}
        reading an edge list, NetworKit ÷ ours:
          {time: {task: edgelist, by: networkit}, over: {task: edgelist, by: ours}, at_least: [1]}
        reading METIS, NetworKit ÷ ours:
          {time: {task: metis, by: networkit}, over: {task: metis, by: ours}, at_least: [1]}
        reading an edge list, ours ÷ pyarrow and Graph.from_edges:
          {time: {task: edgelist, by: ours}, over: {task: edgelist, by: pyarrow}, at_most: [1.25, 0.7]}
        reading it with columns named, ours ÷ pyarrow and Graph.from_edges:
          {time: {task: columns}, over: {task: edgelist, by: pyarrow}, at_most: [1.25, 0.7]}
        reading it, format detected ÷ named:
          {time: {task: edgelist, by: ours}, over: {task: named}}
        writing a CSV, ours ÷ pyarrow:
          {time: {task: write, by: ours}, over: {task: write, by: pyarrow}, at_most: [2, 1.2]}

  # These are the instances of `greedy order=min_degree`. Its cost is measured at n and at a tenth of n.
  large_sets:
    cost_on:
      Erdős–Rényi: *erdos_renyi
      power law: *power_law
      star: {name: star, n: "${bench.n}"}  # This is no family: the benchmark builds it.
    sizes_on:
      Erdős–Rényi, mean degree 8: {name: erdos_renyi, n: "${bench.sets_n}", degree: 8}
      Erdős–Rényi, mean degree 16: {name: erdos_renyi, n: "${bench.sets_n}", degree: 16}
      random, degree 3: {name: random_regular, n: "${bench.sets_n}", degree: 3}
      power law, mean degree 16: {name: power_law, n: "${bench.sets_n}", degree: 16, exponent: 2.3}
    search_seconds: 2  # for each local search on each graph

# As `+experiment=bench`, this is an ordinary sweep of the graph solvers into a store, without the peers.
stats: false
trials: 15
hydra:
  sweeper:
    params:
      graph: erdos_renyi,power_law
      graph.n: ${bench.n}
      graph.degree: 16
      algo: greedy,luby,luby_priority
      threads: 1,2
