\\ The first `steps` quotients of log(6) in Q_5 by Murru and Romeo's algorithm, as a careful user of PARI/GP would find
\\ them: one logarithm, then a pair of integers X/Y whose step is linear in their length. Prints the last quotient.

lastquotient(steps) =
{
  my(p = 5, known = steps * 8 \ 5 + 100, X = lift(log(6 + O(p^known))), Y = 1, e, scale, q, m, c);
  for (n = 0, steps - 1,
    e = valuation(Y, p); scale = p^e; q = Y / scale;
    m = if (n % 2, scale, scale * p);
    c = centerlift(Mod(X, m) / (q % m));
    if ((known -= 2 * e) < 1, error("too few digits"));
    [X, Y] = [q, (X - c * q) / scale]);
  c / scale;
}
