#include "core/io/atomic_file.h"
#include "core/io/model_file.h"
#include "core/io/text_file.h"
#include "core/io/xml/xml_node.h"
#include "tests/support/test.h"

#include <QStringEncoder>
#include <QTemporaryDir>

#include <future>

#ifdef Q_OS_UNIX
#include <sys/stat.h>
#endif

namespace diceflow::test {
namespace {

QString refusalOfBytes(const QByteArray& bytes) {
    try {
        readModel(bytes.toStdString());
    } catch (const Refusal& refusal) {
        return refusal.what();
    }
    return "opened";
}

QString xmileNamed(const QString& declaration) {
    return declaration +
           "\r\n<xmile><header><name>Räv "
           "€</name></header>\r\n<sim_specs><stop>1</stop></sim_specs><model/></xmile>";
}

} // namespace

class FilesTest : public QObject {
    Q_OBJECT
private slots:
    void everyFormatSurvivesEveryEncoding_data() {
        QTest::addColumn<QString>("text");
        QTest::newRow("dflow")
            << "{\"diceflow\": 1,\r\n\"title\": \"Räv €\", \"time\": {\"stop\": 1}}";
        QTest::newRow("ssd") << "<InsightMakerModel><root>\r\n<Setting DiceflowTitle='Räv "
                                "€'/></root></InsightMakerModel>";
        QTest::newRow("xmile") << xmileNamed("");
        QTest::newRow("stale declaration") << xmileNamed("<?xml version='1.0' encoding='utf-8'?>");
        QTest::newRow("declared") << xmileNamed("\n<?xml version='1.0' encoding='windows-1252'?>");
    }

    void everyFormatSurvivesEveryEncoding() {
        QFETCH(QString, text);
        QByteArrayList spellings{QString(text).replace("€", QChar(0x80)).toLatin1()};
        for (const auto encoding :
             {QStringEncoder::Utf8, QStringEncoder::Utf16LE, QStringEncoder::Utf16BE}) {
            spellings << QStringEncoder(encoding)(text)
                      << QStringEncoder(encoding, QStringEncoder::Flag::WriteBom)(text);
        }
        spellings << text.normalized(QString::NormalizationForm_D).toUtf8();
        if (!text.contains("1252")) {
            spellings << text.toUtf8().replace("ä", "\xE4");
        }
        for (const QByteArray& bytes : spellings) {
            QCOMPARE(readModel(bytes.toStdString()).model.title, "Räv €");
        }
    }

    void whatIsNoModelIsRefusedWithTheCause_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("message");
        const auto row = [](const char* name, const QByteArray& bytes, const char* message) {
            QTest::newRow(name) << bytes << message;
        };
        row("empty", " \n", "is empty");
        row("comment first", "// mine\n{\"diceflow\": 1}", "JSON has no comments");
        row("null step", "{\"diceflow\": 1, \"time\": {\"stop\": 1, \"step\": null}}",
            "must be a number");
        row("workbook", "PK\x03\x04", "workbook");
        row("web page", "<html><body/></html>", "outer element is <html>");
        row("closing tag removed",
            "<?xml version='1.0'?>\n<xmile>\n<model>\n<aux>\n</model></xmile>",
            "line 5: The XML is not well formed");
        row("cut short", "<xmile>\n<model>", "<model> of line 2");
        row("two documents", "<xmile/><xmile/>", "not well formed");
        row("entities", "<!DOCTYPE x [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]><xmile>&b;</xmile>",
            "declares XML entities");
        row("default attributes", "<!DOCTYPE x [<!ATTLIST a b CDATA 'c'>]><xmile><a/></xmile>",
            "entities or attributes");
        row("outside entity", "<!DOCTYPE x SYSTEM 'other.dtd'><xmile>&b;</xmile>",
            "&b; is unknown");
        row("deep", "<xmile>" + QByteArray("<a>").repeated(100'000), "nested too deeply");
        row("bad step", "<mxGraphModel><root><Setting TimeStep='0,1'/></root></mxGraphModel>",
            "TimeStep must be a number");
    }

    void whatIsNoModelIsRefusedWithTheCause() {
        QFETCH(QByteArray, bytes);
        QFETCH(QString, message);
        QVERIFY2(refusalOfBytes(bytes).contains(message), qPrintable(refusalOfBytes(bytes)));
    }

    void markupStaysTextInXml() {
        const std::string text = "a <b> & \"c\"\n\td";
        const XmlNode back = parseXml(printXml({"n", {{"key", text}}, text}));
        QCOMPARE(back.attribute("key"), text);
        QCOMPARE(back.text, text);
    }

    void theExtensionChoosesWhatIsWritten() {
        const QTemporaryDir folder;
        for (const auto& [name, title] :
             {std::pair("m.DFLOW", "Diceflow"), std::pair("m.Ssd", "StochSD"),
              std::pair("m.stmx", "XMILE")}) {
            saveModel(loadModel("A1").model, folder.filePath(name));
            QCOMPARE(loadModel(folder.filePath(name)).format->title, title);
        }
        QVERIFY(!loadModel(folder.filePath("m.Ssd")).savesInPlace);
        QVERIFY_THROWS_EXCEPTION(Refusal, saveModel({}, folder.filePath("m.txt")));
        QVERIFY(!QFile::exists(folder.filePath("m.txt")));
    }

    void aPipeIsWrittenIntoAndNotReplaced() {
#ifdef Q_OS_UNIX
        const QTemporaryDir folder;
        const QString path = folder.filePath("pipe");
        QCOMPARE(mkfifo(qPrintable(path), 0600), 0);
        auto received = std::async(std::launch::async, readFileBytes, path);
        writeFile(path, "through");
        QCOMPARE(received.get(), "through");
        QVERIFY(!QFileInfo(path).isFile());
#else
        QSKIP("Named pipes are files only on Unix");
#endif
    }
};

DICEFLOW_TEST(FilesTest)

} // namespace diceflow::test

#include "files_test.moc"
