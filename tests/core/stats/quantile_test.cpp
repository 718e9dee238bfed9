#include "core/stats/moments.h"
#include "core/stats/quantile_sketch.h"
#include "core/stats/quantiles.h"
#include "tests/support/checks.h"
#include "tests/support/test.h"

#include <random>

namespace diceflow::test {

class QuantileTest : public QObject {
    Q_OBJECT

    enum Shape { Counts, WideCounts, Normal, Narrow, HeavyTail, MostlyZero, Shapes };

    static std::vector<double> sample(int shape, std::size_t size) {
        std::mt19937_64 random(7);
        std::vector<double> values(size);
        for (double& value : values) {
            const double z = std::normal_distribution()(random);
            value =
                std::array{std::round(300 * z), std::round(9000 * z), z, 1e9 + z,
                           std::exp(3 * z),     z > 0.5 ? z : 0}[static_cast<std::size_t>(shape)];
        }
        return values;
    }

    static void addShapes() {
        QTest::addColumn<int>("shape");
        for (int shape = 0; shape < Shapes; ++shape) {
            QTest::addRow("%s",
                          std::array{"counts", "wide counts", "normal", "narrow", "heavy tail",
                                     "mostly zero"}[static_cast<std::size_t>(shape)])
                << shape;
        }
    }

private slots:
    void largeSamplesAreExact_data() { addShapes(); }
    void largeSamplesAreExact() {
        QFETCH(int, shape);
        std::vector<double> values = sample(shape, 150'000);
        std::vector<double> sorted = values;
        std::ranges::sort(sorted);
        values.insert(values.begin() + 500, 1000, noValue);
        const std::vector<double> shares{0, 1e-5, 0.025, 0.5, 0.69, 0.999, 1};
        const std::vector<double> found = quantiles(values, shares);
        for (std::size_t i = 0; i < shares.size(); ++i) {
            const double position = shares[i] * 149'999;
            const auto rank = static_cast<std::size_t>(position);
            QVERIFY(found[i] == std::lerp(sorted[rank],
                                          sorted[std::min(rank + 1, sorted.size() - 1)],
                                          position - std::floor(position)));
        }
    }

    void sketchMeetsItsStatedAccuracy_data() { addShapes(); }
    void sketchMeetsItsStatedAccuracy() {
        QFETCH(int, shape);
        const std::vector<double> values = sample(shape, 20'000);
        QuantileSketch sketch;
        sketch.add(values);
        // The narrow sample spans under 10, in at least 1024 bins, and lies above 2^29.
        const double narrow = 10.0 / 1024 / 0x1p29;
        QVERIFY(sketch.relativeError() <= (shape == Counts   ? 0
                                           : shape == Narrow ? narrow
                                                             : 1.0 / 64));
        for (const double share : {0.0, 0.05, 0.25, 0.5, 0.75, 0.95, 1.0}) {
            const double exact = quantiles(values, std::array{share}).front();
            VERIFY_WITHIN(sketch.quantile(share), exact, sketch.relativeError() * std::abs(exact));
        }
    }

    void sketchIgnoresOrder_data() { addShapes(); }
    void sketchIgnoresOrder() {
        QFETCH(int, shape);
        std::vector<double> values = sample(shape, 6000);
        std::fill_n(values.begin(), 20, 3.0);
        values.back() = shape == HeavyTail ? 1e-200 : values.back();
        QuantileSketch whole;
        whole.add(values);
        std::ranges::sort(values, {}, [](double value) { return std::abs(value); });
        std::array<QuantileSketch, 3> parts;
        for (std::size_t first = 0; first < values.size(); first += 10) {
            parts[first / 2000].add(std::span(values).subspan(first, 10));
        }
        parts[1].merge(parts[0]);
        parts[1].merge(parts[2]);
        for (int percent = 0; percent <= 100; ++percent) {
            QVERIFY(parts[1].quantile(percent / 100.0) == whole.quantile(percent / 100.0));
        }
    }
};

DICEFLOW_TEST(QuantileTest)

} // namespace diceflow::test

#include "quantile_test.moc"
