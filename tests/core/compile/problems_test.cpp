#include "tests/support/engine_runs.h"
#include "tests/support/sketch.h"
#include "tests/support/test.h"

namespace diceflow::test {

class ProblemsTest : public QObject {
    Q_OBJECT
private slots:
    void allProblemsAreFoundAtOnce() {
        const Problems problems = check(modelOf(
            "'time': {'stop': 1, 'step': 0}, 'stocks': [{'name': 'Prey', 'initial': '1 +'}], "
            "'flows': [{'name': 'f', 'from': 'Nowhere', 'rate': '2 * Pray + Sqrt(1, 2)'}], "
            "'auxiliaries': [{'name': 'a', 'equation': 'b'}, {'name': 'b', 'equation': 'c + 1'}, "
            "{'name': 'c', 'equation': 'a'}, {'name': 'PREY', 'equation': 1}]"));
        const QString text = allProblems(problems);
        for (const char* expected :
             {"The step must be positive, but is 0.", "Prey, equation, column", "Nowhere", "PREY",
              "f, equation, column 5: Unknown name \"Pray\". Did you mean \"Prey\"?",
              "f, equation, column 12: Sqrt(x) takes 1 argument, but has 2.",
              "Circular definition: a → b → c → a."}) {
            QVERIFY2(text.contains(expected), qPrintable(text));
        }
        QCOMPARE(problems.size(), 7U);
    }

    void anEquationHasOneClearProblem_data() {
        QTest::addColumn<QString>("equation");
        QTest::addColumn<QString>("expected");
        const auto row = [](const char* equation, const char* expected) {
            QTest::newRow(equation) << equation << expected;
        };
        row("x", "Circular definition: x → x.");
        row("Smooth(x, 2)", "Circular definition at the start of the run: x → x.");
        row("Delay(x, 0, 1)", "Circular definition");
        row("1 / 0", "The value is inf");
        row("Sqrt(-1)", "The value is NaN");
        row("CDFF(1, 1e20, 1e20)", "The value is NaN");
        row("CDFChiSquared(1e15, 1e15)", "The value is NaN");
        row("Sqr(2)", "Unknown function \"Sqr\". Did you mean \"Sqrt\"?");
        row("c(2)", "\"c\" is not a function");
        row("RandNormal(0, -c)",
            "The standard deviation of RandNormal must be 0 or more, but is -2.");
        row("Exp(0,5)", "Write a decimal point, not a comma.");
        row("Rand(5)", "both of its arguments");
        row("{1, 2} + 1", "A list cannot stand");
        row("{1, 2}{3}", "from 1 to 2, but is 3");
        row("{{1, 2}, {3, 4}}{5}{2}", "from 1 to 2, but is 5");
        row("SmoothN(1, 5, Time)", "The order must be known before the run");
        row("For i From 1 To Time\\ni\\nEnd Loop", "must be known before the run");
        row("While 1\\n1\\nEnd Loop", "does not end within");
        row("f(n) <- f(n + 1)\\nf(1)", "calls itself more than");
        row("f(n) <- IfThenElse(n > 40, 1, f(n + 1) + f(n + 1))\\nf(1)", "too large");
        row("Delay3(c, 1)",
            "warning: x, equation, column 1: Each stage of this delay lasts 0.333333");
        row("IfThenElse(c > 0, 1, Typo)", "warning: x, equation, column 22: Unknown name");
        row("", "has no equation yet");
    }
    void anEquationHasOneClearProblem() {
        QFETCH(QString, equation);
        QFETCH(QString, expected);
        const Problems problems =
            check(modelOf("'time': {'stop': 5, 'step': 1}, 'constants': [{'name': 'c', 'value': "
                          "2}], 'auxiliaries': [{'name': 'x', 'equation': '" +
                          equation + "'}]"));
        QVERIFY2(problems.size() == 1 && allProblems(problems).contains(expected),
                 qPrintable(allProblems(problems)));
    }

    void aStageHasOneClearProblem_data() {
        QTest::addColumn<QString>("stage");
        QTest::addColumn<QString>("expected");
        QTest::newRow("order") << "'mean': 9, 'order': 2.5"
                               << "X, stage order: The order of a stage must be a whole number "
                                  "from 1 to 1000, but is 2.5.";
        QTest::newRow("random order") << "'mean': 9, 'order': 'RandPoisson(3)'"
                                      << "must be known before the run";
        QTest::newRow("mean") << "'mean': -1, 'order': 2"
                              << "must be above 0, but is -1.";
        QTest::newRow("near the step") << "'mean': 1, 'order': 3"
                                       << "warning: X, stage mean: The step is too long";
    }
    void aStageHasOneClearProblem() {
        QFETCH(QString, stage);
        QFETCH(QString, expected);
        const Problems problems = check(modelOf(
            "'time': {'stop': 5, 'step': 1}, 'stocks': [{'name': 'X', 'initial': 1, 'stage': {" +
            stage + "}}], 'flows': [{'name': 'f', 'from': 'X'}]"));
        QVERIFY2(problems.size() == 1 && allProblems(problems).contains(expected),
                 qPrintable(allProblems(problems)));
    }

    void aSideExitThatCannotWorkIsNamed() {
        const QString model = "'time': {'stop': 1}, 'stocks': [{'name': 'X', 'initial': 9, "
                              "'stage': {'mean': 5, 'order': 9}}], "
                              "'flows': [{'name': 'f', 'from': 'X'}, {'name': 'g', 'from': 'X', "
                              "'rate': 1, 'stochastic': true, 'batch': %1}]";
        QVERIFY(allProblems(check(modelOf(model.arg(1))))
                    .contains("warning: g: The compartments of \"X\" hold fractions"));
        QVERIFY(allProblems(check(modelOf(model.arg(3))))
                    .contains("error: g, batch: A flow with a batch cannot draw"));
    }

    void aMacroMayLoopToAConstantThatComesLater() {
        Model model = modelOf("'time': {'stop': 0}, 'constants': [{'name': 'x', 'value': "
                              "'Total()'}, {'name': 'k', 'value': 3}]");
        model.macros = "Total() <- Sum(1:k)";
        QCOMPARE(rowsOf(model, "x"), Numbers{6});
    }

    void tooManyStepsAreRefused() {
        QVERIFY(allProblems(check(modelOf("'time': {'stop': 1e300, 'step': 1}")))
                    .contains("the limit is 1000000000"));
    }

    void aFixedDelayOfUnknownLengthIsNotHeldToTheLimitOnPastValues() {
        const Model model =
            modelOf("'time': {'stop': 2e8, 'step': 1}, 'stocks': [{'name': 'S', 'initial': 1, "
                    "'stage': {'mean': 'Rand(2, 3)', 'order': 'fixed'}}], "
                    "'flows': [{'name': 'Out', 'from': 'S'}]");
        QVERIFY2(!hasErrors(check(model)), qPrintable(allProblems(check(model))));
    }

    void theLimitOnPastValuesHoldsForTheirSum() {
        Sketch sketch(1e8, 1);
        QVERIFY(check(sketch.auxiliary("a", "Delay(Time, Time / 2)").model).empty());
        sketch.auxiliary("b", "Delay(-Time, Time / 2) + Delay(2 * Time, Time / 2)");
        QVERIFY(allProblems(check(sketch.model)).contains("Together, the delays"));
    }

    void aLongCircleIsNamedInPart() {
        Sketch sketch;
        for (int i = 0; i < 100; ++i) {
            sketch.auxiliary("a" + std::to_string(i), "a" + std::to_string((i + 1) % 100));
        }
        QVERIFY(allProblems(check(sketch.model)).contains("a29 → (70 more) → a0."));
    }

    void anUnknownOutputIsNamed() {
        const Compiled compiled =
            compile(modelOf("'time': {'stop': 1}, 'stocks': [{'name': 'Sheep', 'initial': 1}]"),
                    {{"Shep"}});
        QVERIFY(!compiled.program);
        QVERIFY(allProblems(compiled.problems)
                    .contains("no variable \"Shep\". Did you mean \"Sheep\"?"));
    }

    void aVeryLongChainCompiles() {
        Model model;
        constexpr std::uint32_t length = 30'000;
        for (std::uint32_t i = 1; i <= length; ++i) {
            const std::string equation =
                i == length ? "Time" : "a" + std::to_string(i + 1) + " + 1";
            model.add({Id{i}, "a" + std::to_string(i), Equation(equation), Auxiliary{}});
        }
        QCOMPARE(runMany(model, {"a1"}, 1).ends().front(), model.time.stop + length - 1);
    }
};

DICEFLOW_TEST(ProblemsTest)

} // namespace diceflow::test

#include "problems_test.moc"
