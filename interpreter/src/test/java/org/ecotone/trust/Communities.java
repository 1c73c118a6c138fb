package org.ecotone.trust;

import static java.lang.Math.PI;
import static java.lang.Math.abs;
import static java.lang.Math.expm1;
import static java.lang.Math.log;
import static java.lang.Math.max;
import static java.lang.Math.min;
import static java.lang.Math.pow;
import static java.lang.Math.sin;
import static java.lang.Math.sqrt;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Everyday questions on well-mixed communities, seasons and foragers. */
final class Communities {
  /** A library entry in the model's units, with the same formula without dimensions. */
  private record Law(String text, DoubleBinaryOperator value) {}

  private Communities() {}

  private static Law growth(Draw d) {
    return d.pick(
        new Law("logistic(u, 1/yr, 2*K)", (u, v) -> u * (1 - u / 2)),
        new Law("theta_logistic(u, 1/yr, 2*K, 1.7)", (u, v) -> u * (1 - pow(u / 2, 1.7))),
        new Law("gompertz(u, 0.5/yr, 2*K)", (u, v) -> 0.5 * u * log(2 / u)),
        new Law("weak_allee(u, 0.5/yr, 2*K, K)", (u, v) -> 0.5 * u * (1 - u / 2) * (u + 1)),
        new Law(
            "strong_allee(u, 0.1/yr, 2*K, K/5)", (u, v) -> 0.1 * u * (1 - u / 2) * (5 * u - 1)));
  }

  private static Law response(Draw d) {
    double a = d.uniform("a", 0.5, 2);
    double h = d.uniform("h", 0.2, 1);
    return d.pick(
        new Law("linear(a/(K*yr))", (n, p) -> a * n),
        new Law("holling2(a/(K*yr), h*yr)", (n, p) -> a * n / (1 + a * h * n)),
        new Law("holling3(a/(K^2*yr), h*yr)", (n, p) -> a * n * n / (1 + a * h * n * n)),
        new Law(
            "holling4(a/(K*yr), h*yr, 0.3/K^2)", (n, p) -> a * n / (1 + a * h * n + 0.3 * n * n)),
        new Law("ivlev(a/yr, h/K)", (n, p) -> -a * expm1(-h * n)),
        new Law(
            "beddington_deangelis(a/(K*yr), h/K, 0.5/K)", (n, p) -> a * n / (1 + h * n + p / 2)),
        new Law(
            "crowley_martin(a/(K*yr), h/K, 0.5/K)", (n, p) -> a * n / (1 + h * n) / (1 + p / 2)),
        new Law(
            "hassell_varley(a/(sqrt(K)*yr), h*yr, 0.5)", (n, p) -> a * n / (sqrt(p) + a * h * n)),
        new Law("ratio_dependent(a/yr, h*yr)", (n, p) -> a * n / (p + a * h * n)));
  }

  /** Any growth law and response of the library, at a given time. */
  static void inTime(Draw d) {
    Law growth = growth(d);
    Law response = response(d);
    double death = d.uniform("m", 0.1, 0.5);
    double yield = d.uniform("gain", 0.3, 0.9);
    double prey = d.uniform("u0", 0.5, 2);
    double predators = d.logUniform("v0", d.chance(0.2) ? 1e-15 : 0.01, 1);
    double time = d.logUniform("t1", 0.1, 60);
    d.model(
        """
        species u { growth %s; initial u0*K }
        species v { mortality m/yr; initial v0*K }
        v eats u by %s yield gain
        """,
        growth.text(), response.text());
    RungeKutta.Rates rates =
        (t, y, out) -> {
          double eaten = response.value().applyAsDouble(y[0], y[1]) * y[1];
          out[0] = growth.value().applyAsDouble(y[0], y[1]) - eaten;
          out[1] = yield * eaten - death * y[1];
        };
    Estimate[] truth =
        Richardson.rungeKutta(
            k ->
                new RungeKutta(rates, 0, prey, predators)
                    .through(new double[] {time}, 0.01, k)
                    .state());
    Redraw.unless(truth[0].value() > 1e-12);
    d.ask("u with t = t1*yr", truth[0], d.density);
    d.ask("v with t = t1*yr", truth[1], d.density);
  }

  /** Two competitors with any ratio of speeds, which coexist or not whatever their start. */
  static void competition(Draw d) {
    double a12 = d.uniform("a12", 0.1, 0.9);
    double a21 = d.uniform("a21", 0.1, 1.5);
    double speed = d.logUniform("r", 1e-4, 1e4);
    Redraw.unless(abs(a21 - 1) > 0.02);
    d.model(
        """
        species u { growth u*(1 - (u + a12*v)/K)/yr; initial 0.1*K }
        species v { growth r*v*(1 - (v + a21*u)/K)/yr; initial 0.1*K }
        """);
    double v = a21 < 1 ? (1 - a21) / (1 - a12 * a21) : 0;
    double u = 1 - a12 * v;
    // The smaller eigenvalue, as the determinant over the larger, does not cancel.
    double slowest =
        v > 0
            ? speed
                * u
                * v
                * (1 - a12 * a21)
                / Searches.abscissa(u, a12 * u, speed * a21 * v, speed * v)
            : min(1, speed * (a21 - 1));
    d.ask("mean(v)", Estimate.rounded(v, 50 * v), d.density);
    d.ask("resilience()", Estimate.rounded(slowest, 50 * slowest), 1 / d.yr);
    switch (d.whole(0, 3)) {
      case 0 -> d.ask("permanent()", v > 0);
      case 1 -> d.ask("richness()", v > 0 ? 2 : 1, 1);
      case 2 -> d.ask("invasion(v)", Estimate.rounded(speed * (1 - a21), speed), 1 / d.yr);
      default -> {
        double next = a12;
        for (int round = 0; round < 3; round++) {
          next = (1 - next) / 2;
        }
        d.ask("iterate(a12, invasion(u)*yr/2, 3)", next, 1);
      }
    }
  }

  /** Rosenzweig and MacArthur's cycle, and a second predator that meets it when rare. */
  static void cycle(Draw d) {
    double need = d.uniform("m", 0.3, 0.6);
    double prey = need / (1 - need);
    double capacity = d.uniform("C", 1.1 * (1 + 2 * prey), 1.8 * (1 + 2 * prey));
    double death = d.uniform("m2", 0.05, 0.5);
    d.model(
        """
        species u { growth logistic(u, 1/yr, C*K); initial K }
        species v { mortality m/yr; initial K }
        species w { growth w*(u^2/(4*K^2 + u^2) - m2)/yr; initial 0 }
        v eats u by holling2(1/(K*yr), yr)
        """);
    RungeKutta.Rates rates =
        (t, y, out) -> {
          out[0] = y[0] * (1 - y[0] / capacity - y[1] / (1 + y[0]));
          out[1] = y[1] * (y[0] / (1 + y[0]) - need);
          out[2] = y[0];
          out[3] = y[0] * y[0] / (4 + y[0] * y[0]) - death;
        };
    Estimate[] truth =
        Richardson.rungeKutta(
            k -> {
              double predators = 1;
              for (int lap = 0; ; lap++) {
                RungeKutta run = new RungeKutta(rates, 0, prey, predators, 0, 0);
                Redraw.unless(lap < 300 && run.cross(0, prey, true, 0.02 / k, 500));
                if (abs(run.get(1) / predators - 1) < 1e-13) {
                  return new double[] {
                    run.time(), run.get(2) / run.time(), run.get(3) / run.time()
                  };
                }
                predators = run.get(1);
              }
            });
    d.ask("period()", truth[0], d.yr);
    d.ask("average(u)", truth[1], d.density);
    d.ask("invasion(w)", truth[2].plus(new Estimate(0, 1e-12)), 1 / d.yr);
  }

  /** Two stages that breed in one season: the Floquet exponent, from the monodromy matrix. */
  static void seasonalStages(Draw d) {
    double year = d.logUniform("P", 0.5, 5);
    double births = d.uniform("b", 1, 6);
    double maturing = d.uniform("g", 0.3, 2);
    double death = d.uniform("m", 0.2, 1.5);
    double share = d.logUniform("share", 0.02, 0.6);
    boolean abrupt = d.chance(0.5);
    d.model(
        """
        season P*yr
        let phase = t/(P*yr)
        species young { growth (b*(%s)*adult - g*young - young^2/K)/yr; initial K }
        species adult { growth (g*young - m*adult)/yr; initial K }
        """,
        abrupt ? "if phase - floor(phase) < share then 1/share else 0" : "1 + sin(2*pi*phase)");
    RungeKutta.Rates rates =
        (t, y, out) -> {
          double breeding =
              abrupt ? (t < share * year ? 1 / share : 0) : 1 + sin(2 * PI * t / year);
          for (int i = 0; i < 4; i += 2) {
            out[i] = births * breeding * y[i + 1] - maturing * y[i];
            out[i + 1] = maturing * y[i] - death * y[i + 1];
          }
        };
    Estimate multiplier =
        Richardson.rungeKutta(
            k -> {
              RungeKutta run = new RungeKutta(rates, 0, 1, 0, 0, 1);
              double[] m = run.advance(share * year, 300 * k).advance(year, 500 * k).state();
              return new double[] {Searches.abscissa(m[0], m[2], m[1], m[3])};
            })[0];
    d.ask("invasion(young, adult)", multiplier.map(m -> log(m) / year), 1 / d.yr);
  }

  /** Seasons that act alike everywhere leave the shape of a rare population alone. */
  static void seasonalPatch(Draw d) {
    double length = d.uniform("L", 2, 8);
    double rate = d.uniform("r", 0.5, 2);
    double swing = d.uniform("a", 0.5, 3);
    d.logUniform("P", 0.3, 5);
    d.model(
        """
        season P*yr
        patch pond = interval(L*km)
        let angle = 2*pi*t/(P*yr)
        species u { diffusion (1 + 0.5*cos(angle))*km^2/yr; growth u*(r + a*(max(0, sin(angle)) - 0.5) - u/K)/yr
          boundary absorbing; initial K }
        """);
    double mean = rate + swing * (1 / PI - 0.5);
    d.ask("invasion(u)", Estimate.rounded(mean - pow(PI / length, 2), 5), 1 / d.yr);
    if (mean > 0.2 && d.chance(0.3)) {
      d.ask("critical(u for L in 1..10)", PI / sqrt(mean), 1);
    }
  }

  /** Foragers that leave at a constant rate are shared out linearly, and thin each plot's prey. */
  static void foragers(Draw d) {
    int count = d.whole("N", 2, 8);
    double flock = d.uniform("C", 0.5, 6);
    double landing = d.logUniform("i", 0.1, 2);
    double leaving = d.logUniform("e", 0.3, 3);
    double attack = d.uniform("a", 0.1, 1);
    double time = d.uniform("t1", 0.3, 6);
    boolean fast = d.chance(0.5);
    d.model(
        """
        patch plot[n in 1..N] = mixed(n)
        species u { growth logistic(u, 1/yr, K); initial K }
        foragers bird over plot { total C*K; immigration i*n/yr; emigration e/(n*yr)%s }
        bird eats u by linear(a/(K*yr))
        """,
        fast ? "; fast" : "");
    double airborne =
        flock / (1 + IntStream.rangeClosed(1, count).map(n -> n * n).sum() * landing / leaving);
    IntToDoubleFunction settled = n -> airborne * landing * n * n / leaving;
    double intake = 0;
    for (int n = 1; n <= count; n++) {
      double prey = 1 - attack * settled.applyAsDouble(n) / n;
      Redraw.unless(abs(prey) > 0.01);
      intake += attack * max(0, prey) * settled.applyAsDouble(n) / flock;
    }
    d.ask("flying(bird)", airborne / flock, 1);
    d.ask("intake(bird)", Estimate.rounded(intake, 100 * intake), 1 / d.yr);
    RungeKutta.Rates rates =
        (t, y, out) -> {
          double flying = flock - Arrays.stream(y, count, 2 * count).sum();
          for (int n = 1; n <= count; n++) {
            double birds = fast ? settled.applyAsDouble(n) : y[count + n - 1];
            out[n - 1] = y[n - 1] * (1 - y[n - 1] - attack * birds / n);
            out[count + n - 1] = landing * n * flying - leaving / n * y[count + n - 1];
          }
        };
    double[] start = new double[2 * count];
    Arrays.fill(start, 0, count, 1);
    Estimate[] later =
        Richardson.rungeKutta(
            k -> new RungeKutta(rates, 0, start).through(new double[] {time}, 0.002, k).state());
    d.ask("mean(u[N]) with t = t1*yr", later[count - 1], d.density);
  }

  /** An endless supply of foragers, which leave a plot the sooner the less prey it holds. */
  static void choosyForagers(Draw d) {
    int count = d.whole("N", 2, 30);
    double pressure =
        d.logUniform("a", 0.1, 2) * d.logUniform("A", 0.5, 5) / d.logUniform("e", 0.3, 3);
    d.model(
        """
        patch plot[n in 1..N] = mixed(n)
        species u { growth logistic(u, 1/yr, K); initial K }
        foragers bird over plot { airborne A*K; immigration 1/yr; emigration e*K/(mean(u)*yr)%s }
        bird eats u by linear(a/(K*yr))
        """,
        d.pick("; fast", ""));
    double sum = IntStream.rangeClosed(1, count).mapToDouble(n -> n / (n + pressure)).sum();
    d.ask("sum(mean(u[j]) for j in 1..N)", sum, d.density);
    d.ask("lowest(u)", 1 / (1 + pressure), d.density);
  }
}
