\\ Table 1 by the definitions, as a user of PARI/GP would write it with some care: integer states, a step that is
\\ linear in their length, and a Map of the states seen. Prints the rows of counts.csv.
\\
\\   gp -q -f scripts/bench/table1.gp < /dev/null

\\ Floor functions: [digits beyond the fraction, 0 plain | 1 barred | 2 Browkin's sign rule].
MURRU = [[1, 0], [0, 0]];
BROWKIN = [[1, 0], [0, 2]];
ALG5 = [[1, 1], [0, 1]];
ALG6 = [[1, 1], [0, 1], [0, 1]];

away(a, b) = sign(a) * sign(b) * ((2 * abs(a) + abs(b)) \ (2 * abs(b)));

principal(D, p) = my(r = truncate(sqrt(D + O(p^64))), u = r / p^valuation(r, p)); if (2 * (u % p) < p, r, -r);

isperiodic(cycle, p, D, root, cap) =
{
  my(P = 0, Q = 1, R = D, seen = Map(), key, k, e, scale, q, m, x, c, following);
  for (n = 0, cap,
    k = n % #cycle + 1;
    if (k == 1 || n == cap || (cap - n) % #cycle == 0,
      key = [P, Q, k];
      if (mapisdefined(seen, key), return(1));
      mapput(seen, key, 0));
    e = valuation(Q, p); scale = p^e; q = Q / scale;
    x = Mod(P + root, scale * p) / q;
    m = if (cycle[k][1], scale * p, scale);
    c = centerlift(Mod(lift(x), m));
    if (cycle[k][2] == 1, c += m * away(P - c * q, m * q), cycle[k][2] == 2 && x == c, c -= sign(c) * m);
    following = c * q - P;
    [P, Q, R] = [following, R + c * (P - following) / scale, Q]);
  0;
}

{
  forprime (p = 3, 97,
    my(row = [p, 0, 0, 0, 0, 0]);
    for (D = 1, 1000,
      if (!issquare(D) && issquare(D + O(p^64)),
        my(root = principal(D, p), counts);
        counts = apply(job -> isperiodic(job[1], p, D, root, job[2]),
          [[MURRU, 1000], [BROWKIN, 1000], [ALG5, if (p <= 31, 5000, 1000)], [ALG6, 1000]]);
        row += concat([[0], counts, [1]])));
    print(strjoin(row, ",")));
}
