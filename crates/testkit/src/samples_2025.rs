pub(crate) const BREWIN_2025: &[&str] = &[
    r#"/* Counts the steps of the Collatz sequence. */
def is_evenb(ni) {
  return ni / 2 * 2 == ni;
}

def stepsi(ni) {
  var counti;
  while (ni != 1) {
    if (is_evenb(ni)) {
      ni = ni / 2;
    } else {
      bvar tripledi; /* odd */
      tripledi = 3 * ni;
      ni = tripledi + 1;
    }
    counti = counti + 1;
  }
  return counti;
}

def stepsi(texts) {
  return stepsi(int(texts));
}

def main() {
  print("steps: " + str(stepsi("6")), bool(0));
  print(!(1 >= 10) && (2 < 0 || -3 <= 1), nil == @, 4 > 2);
  return;
}
"#,
    r#"def pushv(&listo, xi) {
  var heado;
  heado = @;
  heado.ato = @;
  heado.ato.xi = xi;
  heado.nexto = listo;
  listo = heado;
}

def swapv(&ai, &bi) {
  var oldi;
  oldi = ai;
  ai = bi;
  bi = oldi;
}

def main() {
  var listo;
  pushv(listo, 1);
  pushv(listo, 2);
  swapv(listo.ato.xi, listo.nexto.ato.xi);

  while (listo != nil) {
    print(listo.ato.xi);
    listo = listo.nexto;
  }
}
"#,
    r#"/* dialect: 2025 v4 */
interface C {
  counti;
  addf(stepi, &logs); /* a method */
}

def twicei(stepf, xi) {
  return stepf(stepf(xi));
}

def doublei(xi) {
  return 2 * xi;
}

def makeC(starti) {
  var madeo;
  madeo = @;
  madeo.counti = starti;
  madeo.addf = lambdav(stepi, &logs) {
    selfo.counti = selfo.counti + stepi;
    logs = logs + "+";
  };
  return madeo;
}

def main() {
  var counterC;
  var logs;
  var samef;
  counterC = makeC(inputi());
  counterC.addf(twicei(doublei, 1), logs);
  samef = lambdaC() { return counterC; };
  print(samef() == counterC, logs, twicei(lambdai(xi) { return xi + counterC.counti; }, 0));
}

/*
*IN*
3
*IN*
*OUT*
true+14
*OUT*
*/
"#,
];
