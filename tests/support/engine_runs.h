#pragma once

#include "core/engine/simulator.h"

#include <QString>
#include <QTest>

// Small models, run straight on the engine.
namespace diceflow::test {

/// As modelWith, for text that QString::arg fills in.
Model modelOf(const QString& members);
/// Throws a Refusal with the problems if there is no program.
Program programOf(const Model& model, const std::vector<std::string>& outputs);

using Numbers = std::vector<double>;

struct EngineRuns {
    BatchResult result;
    std::size_t runs = 0;
    [[nodiscard]] Numbers ends(std::size_t output = 0) const;
};

EngineRuns runMany(const Model& model, const std::vector<std::string>& outputs, std::size_t runs);
/// One output of the first replication at every row.
Numbers rowsOf(const Model& model, const std::string& output);

double averageOf(const Numbers& values);
double varianceOf(const Numbers& values);
/// How many standard errors the sample's mean, or its variance, is from the exact one.
double meanScore(const Numbers& values, double exact);
double varianceScore(const Numbers& values, double exact);

QString allProblems(const Problems& problems);

} // namespace diceflow::test

/// A right value misses by four standard errors once in 16,000 seeds.
#define VERIFY_SCORE(score)                                                                        \
    do {                                                                                           \
        const double errors = (score);                                                             \
        QVERIFY2(std::abs(errors) < 4, qPrintable(QString("%1 standard errors").arg(errors)));     \
    } while (false)
