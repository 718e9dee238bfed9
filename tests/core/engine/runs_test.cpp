#include "core/io/model_file.h"
#include "core/lang/rename.h"
#include "tests/support/engine_runs.h"
#include "tests/support/sketch.h"
#include "tests/support/test.h"

namespace diceflow::test {

class RunsTest : public QObject {
    Q_OBJECT
private slots:
    void aReplicationIsTheSameAloneAndWhateverIsRecorded_data() {
        QTest::addColumn<int>("method");
        for (const Method method : allMethods) {
            QTest::newRow(methodName(method).data()) << static_cast<int>(method);
        }
    }
    void aReplicationIsTheSameAloneAndWhateverIsRecorded() {
        QFETCH(int, method);
        Model model = loadModel("A4").model;
        model.time.method = static_cast<Method>(method);
        model.find("k")->equation = Equation("3");
        const EngineRuns study = runMany(model, {"R", "Time"}, 300);
        Simulator detailed(programOf(model, {"R", "Infection", "S"}));
        Simulator plain(programOf(model, {"R"}));
        const std::vector<std::int64_t> rows{0, 7, 100, 101, 20'000};
        const BatchResult recorded =
            plain.run({.seed = Seed{1}, .runs = 300, .recordedRows = rows});
        for (std::size_t run = 0; run < study.runs; run += 7) {
            const BatchResult alone =
                detailed.run({.seed = Seed{1}, .firstReplication = run + 1, .recordedRows = rows});
            QVERIFY(alone.ends[0] == study.ends(0)[run]);
            QVERIFY(alone.endTimes[0] == study.ends(1)[run]);
            for (std::size_t row = 0; row < rows.size(); ++row) {
                QVERIFY(alone.series[row * 3] == recorded.series[row * 300 + run]);
            }
            QVERIFY(alone.series[4 * 3] == alone.ends[0]);
        }
    }

    void aSeedDecidesTheRunsOfEveryMethod() {
        for (const Method method : allMethods) {
            Sketch sketch(10, 0.01, method);
            sketch.stock("X", "10")
                .dice("Births", "", "X", "0.3 * X")
                .dice("Deaths", "X", "", "0.3 * X");
            const auto table = [&](Seed seed) {
                const std::vector<std::int64_t> rows{100, 500, 1000};
                return Simulator(programOf(sketch.model, {}))
                    .run({.seed = seed, .runs = 20, .recordedRows = rows})
                    .series;
            };
            QCOMPARE(table(Seed{7}), table(Seed{7}));
            QCOMPARE(table(Seed{7}) == table(Seed{8}), method == Method::Continuous);
        }
    }

    void newElementsAndRenamesLeaveTheDrawsAlone() {
        Model model = loadModel("A6").model;
        model.time.seed = Seed{1};
        const Numbers before = runMany(model, {"Sheep"}, 20).ends();
        Element noise = blankElement(ElementKind::Auxiliary);
        noise.name = "Aardvark";
        noise.equation = Equation("Rand()");
        model.add(noise);
        for (const Element& element : std::vector(model.elements)) {
            renameElement(model, element.id, "New " + element.name);
        }
        QCOMPARE(runMany(model, {"New Sheep", "New Aardvark"}, 20).ends(), before);
    }

    void inputsActAsConstantsDo() {
        Model model = loadModel("A4").model;
        const Compiled varied = compile(model, {{"Size"}, {"p", "S"}});
        const Numbers inputs{0.0003, 0.0006, 1000, 900};
        const std::vector<std::uint64_t> replications{5, 5};
        const Numbers both =
            Simulator(varied.program.value())
                .run({.seed = Seed{1}, .runs = 2, .replications = replications, .inputs = inputs})
                .ends;
        QCOMPARE(both[0], runMany(model, {"Size"}, 5).ends()[4]);
        QVERIFY(compile(model, {{"Size"}, {"k"}}).inputShapesModel);
        QVERIFY(!compile(model, {{"Size"}, {"Size"}}).inputShapesModel);
        model.find("p")->equation = Equation("0.0006");
        model.find("S")->equation = Equation("900");
        QCOMPARE(both[1], runMany(model, {"Size"}, 5).ends()[4]);
    }

    void aValueThatIsNotFiniteFailsOnlyItsRun() {
        const Model model =
            modelOf("'time': {'stop': 3, 'step': 1}, 'stocks': [{'name': 'X', 'initial': "
                    "'RandBernoulli() + 2'}], "
                    "'flows': [{'name': 'f', 'from': 'X', 'rate': 'Min(1, 9 * Share)'}], "
                    "'auxiliaries': [{'name': 'Share', 'equation': '1 / (X + Step(3))'}]");
        const EngineRuns runs = runMany(model, {"X"}, 200);
        const Numbers ends = runs.ends();
        QCOMPARE(std::ranges::count(ends, 0.0) + runs.result.failures.size(), 200U);
        const RunFailure& failure = runs.result.failures.at(0);
        QVERIFY(std::isnan(ends[failure.run]));
        QCOMPARE(failure.problem.element, "Share");
        QVERIFY(failure.problem.message.ends_with("at time 2 in replication " +
                                                  std::to_string(failure.run + 1) + "."));
    }

    void anImpossibleParameterInARunNamesElementAndValue() {
        const Model model = modelOf("'time': {'stop': 3, 'step': 1}, 'auxiliaries': [{'name': 'x', "
                                    "'equation': 'RandBinomial(5, Time * 0.75)'}]");
        QCOMPARE(allProblems({runMany(model, {"x"}, 1).result.failures.at(0).problem}),
                 "error: x, equation, column 1: The probability of RandBinomial must lie between 0 "
                 "and 1, but is 1.5. This happened at time 2 in replication 1.");
    }

    void theBranchNotTakenHasNoEffect() {
        const Model model =
            modelOf("'time': {'stop': 2, 'step': 1}, 'auxiliaries': [{'name': 'x', 'equation': "
                    "'IfThenElse(Time > 5, Stop() + 1/0 + RandNormal(0, -1), Time)'}]");
        QCOMPARE(rowsOf(model, "x"), (Numbers{0, 1, 2}));
    }

    void anEarlyStopKeepsItsLastRow() {
        const Model model = modelOf(
            "'time': {'stop': 5, 'step': 1, 'integrator': 'rk4', 'stopWhen': 'X >= 3'}, 'stocks': "
            "[{'name': 'X', 'initial': 0}], 'flows': [{'name': 'f', 'to': 'X', 'rate': 1}]");
        QCOMPARE(rowsOf(model, "X"), (Numbers{0, 1, 2, 3, 3, 3}));
        QCOMPARE(runMany(model, {"X"}, 1).result.endTimes, Numbers{3});
    }

    void theLastStepIsShortened() {
        const Model model =
            modelOf("'time': {'stop': 2.5, 'step': 1}, 'stocks': [{'name': 'X', 'initial': 0}], "
                    "'flows': [{'name': 'f', 'to': 'X', 'rate': 2}]");
        QCOMPARE(rowsOf(model, "X"), (Numbers{0, 2, 4, 5}));
    }

    void rungeKuttaIsOfFourthOrder() {
        Model model =
            modelOf("'time': {'stop': 2, 'integrator': 'rk4'}, 'stocks': [{'name': 'X', 'initial': "
                    "1}], 'flows': [{'name': 'f', 'to': 'X', 'rate': 'X * Cos(Time)'}]");
        const auto error = [&model](double step) {
            model.time.step = step;
            return rowsOf(model, "X").back() - std::exp(std::sin(2));
        };
        QVERIFY(std::abs(error(0.05) / error(0.025) - 16) < 1);
    }

    void rungeKuttaDrawsOncePerStep() {
        Model model =
            modelOf("'time': {'stop': 5}, 'stocks': [{'name': 'X', 'initial': 50}, {'name': 'Y', "
                    "'initial': 0}], "
                    "'flows': [{'name': 'f', 'from': 'X', 'rate': '0.2 * X', 'stochastic': true}, "
                    "{'name': 'g', 'to': 'Y', 'rate': 'RandNormal(X, 1)'}]");
        const Numbers euler = runMany(model, {"X", "Y"}, 50).result.ends;
        model.time.integrator = Integrator::Rk4;
        QVERIFY(runMany(model, {"X", "Y"}, 50).result.ends == euler);
    }

    void aCancelledBatchSaysSo() {
        const std::atomic<bool> cancel = true;
        QVERIFY(Simulator(programOf(loadModel("A6").model, {}))
                    .run({.runs = 1'000, .cancel = &cancel})
                    .cancelled);
    }

    void eventsAreExactAtTinyCounts() {
        Model model = modelOf("'time': {'stop': 1, 'step': 1, 'method': 'events'}, 'stocks': "
                              "[{'name': 'Off', 'initial': 1}, {'name': 'On', 'initial': 0}], "
                              "'flows': [{'name': 'up', 'from': 'Off', 'to': 'On', 'rate': "
                              "'0.1*Off', 'stochastic': true}, {'name': 'down', 'from': 'On', "
                              "'to': 'Off', 'rate': 'On', 'stochastic': true}]");
        for (const double stop : {1.0, 50.0}) {
            model.time.stop = stop;
            const EngineRuns runs = runMany(model, {"On", "Off"}, 200'000);
            VERIFY_SCORE(meanScore(runs.ends(), (1 - std::exp(-1.1 * stop)) / 11));
            QCOMPARE(averageOf(runs.result.ends), 0.5);
        }
    }

    void eventRatesFollowTimeStepByStep() {
        const Model model =
            modelOf("'time': {'stop': 10, 'step': 0.01, 'method': 'events'}, 'stocks': [{'name': "
                    "'X', 'initial': 0}], "
                    "'flows': [{'name': 'f', 'to': 'X', 'rate': '2*Time', 'stochastic': true}]");
        const Numbers ends = runMany(model, {"X"}, 10'000).ends();
        VERIFY_SCORE(meanScore(ends, 99.9));
        VERIFY_SCORE(varianceScore(ends, 99.9));
    }

    void eventsAgreeWithTheRows_data() {
        QTest::addColumn<QString>("time");
        QTest::addColumn<QString>("rate");
        QTest::addColumn<QString>("output");
        QTest::addColumn<double>("mean");
        QTest::newRow("a stop that reads tokens waits for the row")
            << "'stop': 3, 'stopWhen': 'f = 0'"
            << "100"
            << "X" << 310.0;
        QTest::newRow("the last row shows a whole step") << "'stop': 5, 'stopWhen': 'Time >= 2'"
                                                         << "10"
                                                         << "f" << 10.0;
        QTest::newRow("a fixed rate is fixed") << "'stop': 3"
                                               << "Fix(X, 1)"
                                               << "X" << 80.0;
        QTest::newRow("a short last step") << "'stop': 2.01"
                                           << "20"
                                           << "Echo" << 20.2;
        QTest::newRow("nothing fails after the stop") << "'stop': 0"
                                                      << "50 + 0 * Sqrt(11 - X)"
                                                      << "f * 0 + RandNormal()" << 0.0;
    }
    void eventsAgreeWithTheRows() {
        QFETCH(QString, time);
        QFETCH(QString, rate);
        QFETCH(QString, output);
        QFETCH(double, mean);
        const Model model =
            modelOf("'time': {'step': 1, 'method': 'events', " + time +
                    "}, 'stocks': [{'name': 'X', 'initial': 10}, {'name': 'Echo', 'initial': 0}], "
                    "'flows': [{'name': 'f', 'to': 'X', 'rate': '" +
                    rate +
                    "', 'stochastic': true}, {'name': 'g', 'to': 'Echo', 'rate': 'f', "
                    "'stochastic': true}], "
                    "'auxiliaries': [{'name': 'out', 'equation': '" +
                    output + "'}]");
        VERIFY_SCORE(meanScore(runMany(model, {"out"}, 2000).ends(), mean));
    }

    void whichEventRunsFailDoesNotDependOnOtherOutputs() {
        const Model model =
            modelOf("'time': {'stop': 2, 'step': 1, 'method': 'events'}, 'stocks': [{'name': 'X', "
                    "'initial': 1}], "
                    "'flows': [{'name': 'in', 'to': 'X', 'rate': 4, 'stochastic': true}, {'name': "
                    "'out', 'from': 'X', 'rate': '2 * X', 'stochastic': true}], "
                    "'auxiliaries': [{'name': 'a', 'equation': '1 / X'}]");
        const std::size_t failures = runMany(model, {"a"}, 300).result.failures.size();
        QVERIFY(failures > 0);
        QCOMPARE(runMany(model, {"a", "in"}, 300).result.failures.size(), failures);
    }

    void onlyEndlessEventsAreRefused() {
        Model model =
            modelOf("'time': {'stop': 10, 'step': 10, 'method': 'events'}, 'stocks': [{'name': "
                    "'X', 'initial': 100}], "
                    "'flows': [{'name': 'f', 'from': 'X', 'rate': '2e6 * X', 'stochastic': true}]");
        QCOMPARE(runMany(model, {"X"}, 1).ends(), Numbers{0});
        std::swap(model.find("f")->as<Flow>()->from, model.find("f")->as<Flow>()->to);
        QVERIFY(runMany(model, {"X"}, 1)
                    .result.failures.at(0)
                    .problem.message.starts_with("A run would need more than"));
    }

    void eventsStopAndAreWatchedBetweenRows() {
        const Model model =
            modelOf("'time': {'stop': 1000, 'step': 500, 'method': 'events', 'stopWhen': 'X = 3'}, "
                    "'stocks': [{'name': 'X', 'initial': 0}, {'name': 'Age', 'initial': 0}], "
                    "'flows': [{'name': 'f', 'to': 'X', 'rate': 2, 'stochastic': true}, {'name': "
                    "'g', 'to': 'Age', 'rate': 1}], "
                    "'auxiliaries': [{'name': 'first', 'equation': 'FirstTime(X = 1)'}, {'name': "
                    "'peak', 'equation': 'TimeMax(X * (3 - X))'}]");
        const EngineRuns leaping = runMany(model, {"Time", "first", "peak"}, 20'000);
        VERIFY_SCORE(meanScore(leaping.ends(0), 1.5));
        VERIFY_SCORE(meanScore(leaping.ends(1), 0.5));
        QCOMPARE(leaping.ends(2), Numbers(20'000, 2));
        QVERIFY(runMany(model, {"Age", "first", "peak"}, 20'000).result.ends ==
                leaping.result.ends);
    }
};

DICEFLOW_TEST(RunsTest)

} // namespace diceflow::test

#include "runs_test.moc"
