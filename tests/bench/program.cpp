#include "tests/bench/measure.h"
#include "tests/bench/sections.h"

#include <QFile>
#include <QProcess>
#include <QTemporaryDir>

#include <cstdio>

namespace diceflow::bench {
namespace {

/// Runs the real program. Returns its peak memory in MB, sampled each millisecond, if asked to.
double runProgram(const QString& arguments, bool watchMemory = false) {
    QProcess process;
    process.setStandardOutputFile(QProcess::nullDevice());
    process.start(DICEFLOW_BINARY_DIR "/diceflow", QProcess::splitCommand(arguments + " --seed 1"));
    process.waitForStarted();
    QFile status(QString("/proc/%1/status").arg(process.processId()));
    double peak = 0;
    while (process.state() != QProcess::NotRunning &&
           !process.waitForFinished(watchMemory ? 1 : -1)) {
        if (status.open(QIODevice::ReadOnly)) {
            const QByteArray text = status.readAll();
            if (const qsizetype line = text.indexOf("VmHWM:"); line >= 0) {
                peak =
                    text.mid(line + 6, text.indexOf("kB", line) - line - 6).trimmed().toDouble() *
                    1024 / 1e6;
            }
            status.close();
        }
    }
    if (process.error() == QProcess::FailedToStart || process.exitCode() != 0) {
        throw Refusal(
            ("diceflow " + arguments + " failed: " + process.readAllStandardError()).toStdString());
    }
    return peak;
}

double programSeconds(const QString& arguments) {
    return bestSeconds([&] { runProgram(arguments); });
}

} // namespace

void benchProgram() {
    std::printf("The program as a whole\n");
    const QTemporaryDir folder;
    const QString file = " \"" + folder.filePath("out.csv") + '"';
    printFigure("diceflow run A1, from start to finish", 1e3 * programSeconds("run A1"), "ms",
                Goal::AtMost, 100);
    printFigure("Peak memory, ten million runs of A1",
                runProgram("replicate A1 --vars Atoms --runs 10000000", true), "MB", Goal::AtMost,
                200);

    const auto overTimeMemory = [&](int runs) {
        const QString study = QString("replicate A1 --vars Atoms --runs %1").arg(runs);
        return runProgram(study + " --every 0.5 --over-time" + file, true) - 8e-6 * runs;
    };
    printFigure("Memory of --over-time, end values aside: 2,000,000 to 200,000 runs",
                overTimeMemory(2'000'000) / overTimeMemory(200'000), "x", Goal::AtMost, 1.2);

    const QString study = "replicate A1 --vars Atoms,Smooth_atoms,Noisy_atoms --runs 1000000";
    printFigure("A million runs of A1 with a CSV row each, against without",
                programSeconds(study + " --out" + file) / programSeconds(study), "x", Goal::AtMost,
                2);
}

} // namespace diceflow::bench
