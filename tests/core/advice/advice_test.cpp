#include "core/advice/advice.h"
#include "tests/support/sketch.h"
#include "tests/support/test.h"

namespace diceflow::test {
namespace {

/// The keys of the hints, and the text of anything else.
QString said(const Model& model) {
    QStringList lines;
    for (const Advice& advice : review(model)) {
        lines << QString::fromStdString(advice.key.empty() ? describe(advice.problem) : advice.key);
    }
    return lines.join("; ");
}

Model afterFix(Model model) {
    const std::optional<Fix> fix = review(model).at(0).fix;
    if (fix) {
        fix->apply(model);
    }
    return model;
}

} // namespace

class AdviceTest : public QObject {
    Q_OBJECT
private slots:
    void noiseDrawnEveryStep() {
        const auto with = [](const char* noise) {
            return Sketch()
                .stock("X", "500")
                .auxiliary("n", noise)
                .flow("F", "X", "", "0.1*X + n")
                .model;
        };
        QCOMPARE(said(with("2 * RandNormal(0, 3) # weather")), "step-noise:n");
        const Model fixed = afterFix(with("2 * RandNormal(0, 3) # weather"));
        QCOMPARE(fixed.find("n")->equation.text(), "2 * Noise(0, 3, 1) # weather");
        QCOMPARE(said(fixed), "");
        QCOMPARE(afterFix(with("Rand(1, 2)")).find("n")->equation.text(), "Redraw(Rand(1, 2), 1)");
        QCOMPARE(said(with("RandNormal() / DT()")), "step-noise:n");
        for (const char* sound :
             {"Fix(Rand())", "PoFlow(3)", "RandPoisson(3*DT())/DT()", "RandNormal()/Sqrt(DT())"}) {
            QCOMPARE(said(with(sound)), "");
        }
    }

    void aRandomConstantIsNoNoise() {
        QCOMPARE(said(Sketch()
                          .stock("X", "500")
                          .constant("a", "Rand(0, 0.1)")
                          .flow("F", "X", "", "a*X")
                          .model),
                 "");
    }

    void fractionalStart() {
        const auto with = [](const char* start) {
            return Sketch().stock("X", start).dice("F", "X", "", "0.1*X");
        };
        QCOMPARE(said(with("10.4").model), "fractional-start:X");
        QCOMPARE(afterFix(with("10.4").model).find("X")->equation.text(), "10");
        const Model fixed = afterFix(with("RandNormal(50, 5) # unsure").model);
        QCOMPARE(fixed.find("X")->equation.text(), "Round(RandNormal(50, 5)) # unsure");
        QCOMPARE(said(fixed), "");
        QCOMPARE(said(with("10.4").flow("Feed", "", "X", "1").model), "");
    }

    void smallCountWithoutDice() {
        const auto with = [](const char* start, const char* unit = "") {
            return Sketch().stock("X", start).unit(unit).flow("F", "X", "", "0.1*X").model;
        };
        QCOMPARE(said(with("10")), "small-count:F");
        QCOMPARE(said(with("10", "wolves")), "small-count:F");
        QVERIFY(afterFix(with("10")).find("F")->as<Flow>()->stochastic);
        QCOMPARE(said(afterFix(with("10"))), "");
        QCOMPARE(said(with("10000")), "");
        QCOMPARE(said(with("2.5")), "");
        QCOMPARE(said(with("10", "litres")), "");
    }

    void stepLongAgainstTheFastestRate() {
        Model model = Sketch(10, 0.5)
                          .stock("Slow", "900")
                          .dice("A", "Slow", "", "0.6*Slow")
                          .stock("Fast", "900")
                          .dice("B", "Fast", "", "Fast")
                          .model;
        QCOMPARE(said(model), "long-step:Fast");
        QCOMPARE(afterFix(model).time.step, 0.05);
        QCOMPARE(said(afterFix(model)), "");
        model.time.method = Method::Events;
        QCOMPARE(said(model), "");
    }

    void theCompartmentsOfAStageCount() {
        const auto with = [](const char* order) {
            return Sketch(10, 0.2)
                .stage("I", "5", {{"1", "4", order}})
                .dice("Out", "I", "", "")
                .model;
        };
        QCOMPARE(said(with("10")), "long-step:I");
        QCOMPARE(said(with("2")), "");
    }

    void aStockOnItsWayToZeroIsNotFast() {
        QCOMPARE(said(Sketch(10, 1).stock("X", "500").flow("F", "X", "", "200").model), "");
    }

    void aHintIsGivenOncePerArrayAndCanBeDismissed() {
        Model model = Sketch()
                          .dimension("D", {"a", "b"})
                          .stock("X[D]", "1.5")
                          .dice("F[D]", "X", "", "0.1*X")
                          .model;
        QCOMPARE(said(model), "fractional-start:X");
        model.dismissedHints = {review(model).at(0).key};
        QCOMPARE(said(model), "");
    }

    void linkDrawnButNotUsed() {
        Model model =
            Sketch().constant("a", "1").constant("b", "1").auxiliary("c", "a # not b").model;
        model.diagram.ghosts = {{Id{9}, model.find("b")->id, {}}};
        model.diagram.links = {{model.find("a")->id, model.find("c")->id},
                               {Id{9}, model.find("c")->id}};
        QVERIFY2(said(model).startsWith("warning: c, equation: A link comes from \"b\""),
                 qPrintable(said(model)));
        QCOMPARE(afterFix(model).diagram.links.size(), 1U);
        QCOMPARE(said(afterFix(model)), "");
    }

    void statementsThatWereMeantOtherwise() {
        QVERIFY(said(Sketch().auxiliary("A", "5\n- 2").model).contains("thrown away"));
        QVERIFY(said(Sketch().auxiliary("x", "Time").stopWhen("x<-2").model).contains("< -"));
        QCOMPARE(said(Sketch().auxiliary("A", "StopIf(Time > 3)\nx <- 2\nx").model), "");
    }

    void aSignInAnExponentThatTakesTooLittle() {
        QVERIFY(said(Sketch().auxiliary("A", "2 * e^-Time^2").model).contains("e^(-x^2)"));
        QCOMPARE(said(Sketch().auxiliary("A", "e^(-Time^2) + e^(-Time)^2 + 2^-3 - 2^2").model), "");
    }

    void theTrialRunKeepsTheStopTime() {
        QCOMPARE(said(Sketch(1e6, 1).stock("X", "500").flow("F", "X", "", "2000 * X / TL()").model),
                 "");
    }

    void theTrialRunOfAHeavyModelIsShort() {
        const Model model = Sketch(5000, 1)
                                .auxiliary("A", "x <- 0\nFor i From 1 To 5000\n"
                                                "x <- x + PastMedian(Sin(Time * i))\nEnd Loop\nx")
                                .stock("X", "500")
                                .flow("F", "X", "", "0.5 * X")
                                .model;
        QCOMPARE(said(model), "long-step:X");
    }

    void errorsComeFirst() {
        const Problems problems = reviewProblems(
            Sketch().stock("X", "500").flow("F", "X", "", "Rand()").auxiliary("A", "Nope").model);
        QCOMPARE(problems.size(), 2U);
        QCOMPARE(problems[0].severity, Severity::Error);
        QCOMPARE(problems[1].severity, Severity::Hint);
    }
};

DICEFLOW_TEST(AdviceTest)

} // namespace diceflow::test

#include "advice_test.moc"
