#include "tests/core/io_foreign/foreign_files.h"
#include "tests/core/io_foreign/foreign_runs.h"
#include "tests/support/test.h"

#include <cmath>

namespace diceflow::test {

class InsightMakerImportTest : public QObject {
    Q_OBJECT
private slots:
    void theDialectIsGuessedSaidAndOverruled() {
        const std::string file =
            "<InsightMakerModel><root><Setting TimeLength='1' TimeStep='0.5'/><Display/>"
            "<Variable id='5' name='y' Equation='Pulse(0, 3)'/></root></InsightMakerModel>";
        VERIFY_MENTIONS(readModel(file).problems, "Read as an Insight Maker model");
        QCOMPARE(seriesOf(readModel(file).model, "y").front(), 3.0);
        QCOMPARE(seriesOf(readModel(file, {Dialect::StochSd}).model, "y").front(), 6.0);
    }

    void equationsKeepTheirMeaning_data() {
        QTest::addColumn<QString>("equation");
        QTest::addColumn<QString>("unit");
        QTest::addColumn<std::vector<double>>("values");
        const auto row = [](const char* equation, const char* unit,
                            const std::vector<double>& values) {
            QTest::addRow("%s in %s", equation, unit) << equation << unit << values;
        };
        row("Pulse(1, 5, 2)", "", {0, 5, 5, 5, 0});
        row("Pulse({1 Month}, 5, 0, 2)", "", {0, 5, 0, 5, 0});
        row("Pulse(1, 5, 1, -1)", "", {0, 5, 5, 0, 0});
        row("Step({0.25 Years}, 2)", "", {0, 0, 0, 2, 2});
        row("Ramp({1 Month}, {1 Quarter}, 4)", "", {0, 0, 2, 4, 4});
        row("Years * 12 + Days() / 365 * 12", "", {0, 2, 4, 6, 8});
        row("IfThenElse(Time > {60 Days}, 1, 0)", "", {0, 0, 1, 1, 1});
        row("Seasonal({3 Months})", "", {0, 0.5, std::sqrt(0.75), 1, std::sqrt(0.75)});
        row("Max(PastValues([far]))", "Meters", {2000, 2000, 2000, 2000, 2000});
        row("[far] + {500 Meters}", "Kilometers", {2.5, 2.5, 2.5, 2.5, 2.5});
        row("[far] / {1 Meter}", "", {2000, 2000, 2000, 2000, 2000});
        row("[[far]] * 3", "Meters", {6, 6, 6, 6, 6});
        row("IfThenElse(Months < 2, [far], 7)", "Meters", {2000, 2000, 7, 7, 7});
        row("d <- [far]^2\nd", "Hectares", {400, 400, 400, 400, 400});
        row("{24 Eggs per Year} * Time", "Dozen", {0, 1 / 6.0, 2 / 6.0, 3 / 6.0, 4 / 6.0});
        row("Sin({90 Degrees})", "", {1, 1, 1, 1, 1});
    }

    void equationsKeepTheirMeaning() {
        QFETCH(QString, equation);
        QFETCH(QString, unit);
        QFETCH(std::vector<double>, values);
        const Model model = ssdModel({{"Variable", "far", "2", "Units='Kilometers'"},
                                      {"Variable", "y", equation, "Units='" + unit + "'"}},
                                     "TimeUnits='Months' Units='Dozen&lt;&gt;12&lt;&gt;Eggs'",
                                     Dialect::InsightMaker)
                                .model;
        VERIFY_NO_COMPLAINT(compareSeries(seriesOf(model, "y"), values));
    }

    void aFlowIsConvertedToSuitItsStock() {
        const LoadedModel loaded = ssdModel(
            {{"Stock", "Tank", "{500 Liters}", "Units='Cubic Meters'"},
             {"Flow", "fill", "10", "Units='Liters/Minute'", "target='10'"},
             {"Flow", "leak", "[Alpha] * 0 / {1 Day}", "Units='Liters/Day'", "source='10'"},
             {"Variable", "seen", "[fill]", "Units='Liters per Minute'"}},
            "TimeUnits='Hours'", Dialect::InsightMaker);
        VERIFY_NO_COMPLAINT(
            compareSeries(seriesOf(loaded.model, "Tank"), {0.5, 1.1, 1.7, 2.3, 2.9}));
        VERIFY_NO_COMPLAINT(compareSeries(seriesOf(loaded.model, "seen"), {10, 10, 10, 10, 10}));
        VERIFY_MENTIONS(loaded.problems, "fill: Its rate is converted");
    }

    void aUnitMayHaveAFractionalPower() {
        const Model model =
            ssdModel({{"Variable", "x", "{3 Meters^0.5}", "Units='Centimeters^(1/2)'"}}, "",
                     Dialect::InsightMaker)
                .model;
        QCOMPARE(seriesOf(model, "x").front(), 30.0);
    }

    void randExpTakesARate() {
        const Model model =
            ssdModel({{"Variable", "y", "RandExp(4)"}}, "", Dialect::InsightMaker).model;
        VERIFY_NO_COMPLAINT(compareMoments(momentsOfSample(endsOf(model, {"y"}, 4000).ends[0]),
                                           INFINITY, 0.25, 0.25));
    }

    void slidersComeAlong() {
        const QString slider = "ShowSlider='true' SliderMin='1' SliderMax='9' SliderStep='2'";
        const Model model = ssdModel({{"Variable", "k", "3", slider}, {"Stock", "S", "5", slider}},
                                     "", Dialect::InsightMaker)
                                .model;
        QCOMPARE(*model.find("k")->as<Constant>(), (Constant{1, 9, 2}));
        QCOMPARE(*model.find("S at start")->as<Constant>(), (Constant{1, 9, 2}));
        QCOMPARE(seriesOf(model, "S").front(), 5.0);
    }

    void aFolderMovesWhatItHolds() {
        const Model model =
            readModel(
                "<InsightMakerModel><root><Setting/><Display/>"
                "<Folder id='f' name='Part'><mxCell><mxGeometry x='100' y='200' width='300' "
                "height='300'/></mxCell></Folder>"
                "<Stock id='s' name='S' Note='a&lt;br&gt;&lt;b&gt;b&lt;/b&gt;'><mxCell "
                "parent='f'><mxGeometry x='10' y='20' width='100' height='40'/></mxCell></Stock>"
                "</root></InsightMakerModel>")
                .model;
        QCOMPARE(model.diagram.places.at(model.find("S")->id).centre, (Point{200, 300}));
        QCOMPARE(model.find("S")->note, "a\nb");
    }
};

DICEFLOW_TEST(InsightMakerImportTest)

} // namespace diceflow::test

#include "insight_maker_import_test.moc"
