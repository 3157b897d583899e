package dataswitch.streams.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.protocol.Bytes;
import dataswitch.protocol.Repair;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What becomes of a mail's bytes. A ~ stands for the end of a line, and %XX for a raw byte. */
class MailContentTest {
    private static IncomingMail mail(String content) {
        String latin1 = Bytes.utf8(content.replace("~", "\r\n")).text(ISO_8859_1);
        String raw = Pattern.compile("%(\\p{XDigit}{2})")
                .matcher(latin1)
                .replaceAll(code ->
                        Matcher.quoteReplacement(Bytes.hex(code.group(1)).text(ISO_8859_1)));
        return new IncomingMail(Bytes.wrap(raw.getBytes(ISO_8859_1)), "ann@depot.example");
    }

    private static String telegram(IncomingMail mail) {
        return MailInbox.content(mail, "switch.example", true).text(UTF_8).replace('\n', '~');
    }

    private static void check(String content, String text, String repairs) {
        IncomingMail mail = mail(content);
        assertThat(telegram(mail)).isEqualTo(text);
        assertThat(mail.repairs().stream().sorted().map(Repair::toString).toList())
                .isEqualTo(repairs == null ? List.of() : List.of(repairs.split(" ")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            iso-8859-8-i      | %F9%F2%F8             | שער       |
            CP-850            | St%94rung             | Störung   |
            ks_c_5601-1987    | %8C%63%B9%E6          | 똠방      |
            cp932             | %87%40                | ①         |
            Shift_JIS         | %87%40                | ①         |
            gb2312            | %E9%46                | 镕        |
            macintosh         | St%9Arung             | Störung   |
            Latin-1           | %80 5                 | € 5       |
            UTF_8             | Störung               | Störung   |
            utf-16            | O%00k%00              | Ok        |
            iso-8859-2        | %D3%A3                | ÓŁ        |
            utf-7             | St+APY-rung 1+-1      | Störung 1+1 |
            unicode-1-1-utf-7 | +ZeVnLIqe.            | 日本語.   |
            x-unknown         | plain                 | plain     |
            x-unknown         | Störung               | Störung   | guessed-charset
            x-unknown         | St%F6rung             | Störung   | guessed-charset
            us-ascii          | St%F6rung             | Störung   | guessed-charset
            us-ascii          | %1B$BF%7CK\\%1B(B     | 日本      | guessed-charset
            utf-8             | St%F6rung             | Störung   | guessed-charset
            windows-1252      | Störung               | Störung   | guessed-charset
            utf-8             | Größe %FF             | Größe \uFFFD | replaced-characters
            euc-kr            | %B9%E6%B9             | 방\uFFFD  | replaced-characters
            utf-7             | a+2D0-                | a\uFFFD   | replaced-characters
            """)
    void aCharacterSetIsFoundByAnyNameOrGuessed(String name, String body, String text, String repairs) {
        check("Content-Type: text/plain; charset=" + name + "~~" + body, text, repairs);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            =?utf-8?Q?St=C3?=~ =?UTF-8?B?tnJ1bmc=?=           | Störung    |
            =?utf-8?Q?a_?= =?latin1?Q?=E9?= b =?utf-8?q?c?=   | a é b c    |
            Hall=?iso-8859-8-i*he?Q?=F9 2??=!                 | Hallש 2?!  |
            =?utf-7?Q?St+APY-rung?=                           | Störung    |
            Störung                                           | Störung    |
            St%F6rung                                         | Störung    | guessed-charset
            %E4%C1~Content-Type: text/plain; charset=koi8-r   | Да         | guessed-charset
            =?utf-8?Q?St=C3=B6rung                            | Störung    | repaired-structure
            Fire in~hall 2~To: a@b.example                    | Fire in hall 2 | repaired-structure
            Odp: R: <7034 130>Ok                              | <7034 130>Ok |
            R: 5 ohm                                          | R: 5 ohm   |
            """)
    void aSubjectIsReadInAnyForm(String subject, String text, String repairs) {
        check("Subject: " + subject + "~~", text, repairs);
    }

    @Test
    void aSubjectThatIsNotUsedCountsNoRepair() {
        check("Subject: St%F6rung~~Fire", "Fire", null);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Content-Transfer-Encoding: base64~~Rmk=~cmU=                                | Fire
            Content-Transfer-Encoding: "Base64";~~Rmly ZQ==                             | Fire
            Content-Transfer-Encoding: quoted-printable~~Fi= ~re =c3=a9                 | Fire é
            Content-Type: text; charset=koi8-r~~%E4%C1                                  | Да
            Content-Type: text/html~~<meta charset="koi8-r">%E4%C1                      | Да
            Content-Type: text/plain; format=flowed; delsp=yes~~Fi ~re~ > 40 C          | Fire~> 40 C
            Content-Type: text/plain; format=flowed~References: <a>~~Yes ~> a ~> b~No   | Yes~No
            Content-Type: multipart/mixed; boundary=-=_b~~---=_b~~Fire~---=_b--         | Fire
            """)
    void anUnusualFormNeedsNoRepair(String content, String text) {
        check(content, text, null);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Content-Transfer-Encoding: base64~~Rmly!ZSEh~R                              | Fire!!
            Content-Transfer-Encoding: base64~~RmlyZQ==~Checked for viruses             | Fire~Checked for viruses
            Content-Transfer-Encoding: base64~~Fire in hall 2                           | Fire in hall 2
            Content-Transfer-Encoding: quoted-printable~~T=7 C, p=high                  | T=7 C, p=high
            Content-Type: multipart/mixed; boundary=b~~Fire                             | Fire
            Content-Type: multipart/mixed; boundary=b~~--b~~Fire                        | Fire
            Content-Type: multipart/mixed; boundary=b~--b~Content-Type: text/html~~<b>Fire~--b-- | Fire
            Content-Type: multipart/mixed; boundary=b~~--b~Fire~--b--                   | Fire
            Content-Type: multipart/mixed~~--c~Content-Type: text/plain~~Fire~--c--     | Fire
            Content-Type: multipart/mixed; boundary=b~~--c~Content-Type: text/plain~~Fire~--c-- | Fire
            Subject: Alarm~Fire in hall 2                                               | Fire in hall 2
            ALARM: hall 2                                                               | ALARM: hall 2
            Fire~~in hall 2                                                             | Fire~~in hall 2
            """)
    void damageIsRepairedAndCounted(String content, String text) {
        check(content, text, "repaired-structure");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mixed       | text/html~~<p>a</p>^image/png~~x^text/html~~<p>b</p>             | a~b
            mixed       | text/html~~<p>a</p>^text/plain~~footer                           | a~footer
            mixed       | text/plain~~a b^text/html~~<p>a<br>b</p>                         | a b
            mixed       | text/plain~~a^text/plain~Content-Disposition: attachment~~b      | a
            mixed       | text/plain~~a^text/plain~Content-Disposition: inline; filename=b~~b | a~b
            mixed       | image/png~~x^text/plain~Content-Disposition: attachment~~b       | b
            mixed       | text/plain~~a^message/rfc822~~Subject: s~~b                      | a~b
            alternative | text/html~~html^text/plain~~plain^text/calendar~~BEGIN           | plain
            alternative | text/plain~~ ^multipart/mixed; boundary=c~~--c~Content-Type: text/html~~a~--c~\
            Content-Type: text/html~~b~--c-- | a~b
            """)
    void allTextThatAMailProgramWouldShowIsRead(String type, String parts, String text) {
        String each = ("^" + parts).replace("^", "~--b~Content-Type: ");
        check("Content-Type: multipart/" + type + "; boundary=b~" + each + "~--b--", text, null);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ALARM~____________________~Fire in hall 2",
                "ALARM~--~Fire in hall 2",
                "> 40 C in rack 2",
                "Readings at 10:30:~> 40 C in rack 2~> 50 C in rack 3",
                "2026-03-02 10:30 Sensor <s@plant.example>:~> 40 C in rack 2",
                ">> FIRE <<~Hall 2",
                "On Monday at 10:15 the chief wrote:~Close the gate",
                "New call~From: gate@plant.example~Date: 2026-03-02 10:30~Subject: Fire~~Hall 2",
                "Radio: 7034.130@switch.example~Time: 10:30~Alarm: fire~Room: 2",
                "Help~Sent from my truck",
                "Sent from my iPhone~as the radio is broken",
                "-----Original Message-----~Fire",
                "See this~~---------- Forwarded message ---------~From: A <a@b.example>~Sent: Monday~~Fire"
            })
    void aMailThatIsNoReplyStaysWhole(String body) {
        assertThat(telegram(mail("Subject: Alarm~~" + body))).isEqualTo(body);
    }

    @Test
    void aQuoteIsLookedForInTheFirstThousandLines() {
        String quote = "-----Original Message-----~old";
        assertThat(telegram(mail("~" + "a~".repeat(999) + quote))).endsWith("a");
        assertThat(telegram(mail("~" + "a~".repeat(1000) + quote))).endsWith(quote);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Fwd: x", "WG: x", "[EXTERNAL] FW: x", "VS: x"})
    void aForwardedMailKeepsItsQuote(String subject) {
        String body = "See this~~From: A <a@b.example>~Sent: Monday~~> Fire";
        assertThat(telegram(mail("In-Reply-To: <a>~Subject: " + subject + "~~" + body)))
                .isEqualTo(body);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "~Fra: Radio <7034.130@switch.example>~Sendt: 02.03.2026 10:00~Til: Desk~Emne: <7034 130>~~ETA?",
                "~__________~Feladó: Radio <~7034.130@switch.example>~"
                        + "Küldve: 2026. március 2. 10:00~Tárgy: <7034 130>~~ETA?",
                "~发件人：7034.130@switch.example~发送时间：2026年3月2日 10:00~主题：<7034 130>~~ETA?",
                "~*From:* Radio [mailto:7034.130@switch.example]~*Date:* 2 March 2026 10:00~~ETA?",
                "-----Oprindelig meddelelse-----~ETA?",
                "On Monday, March 2, 2026 4:25 PM, Radio <7034.130@switch.example> wrote:~~ETA?",
                "~mån 2 mars 2026 kl 13:30 skrev Radio Sju <~7034.130@switch.example>:~~> ETA?",
                "~Le lun. 2 mars 2026 à 13:30, Radio <~7034.130@switch.example> a~écrit :~>ETA?",
                "~2026年3月2日(月) 13:30 Radio <7034.130@switch.example>:~ETA?",
                "~Vào Th 2, 2 thg 3, 2026 lúc 13:30 Radio <7034.130@switch.example> đã viết:~> ETA?",
                "~> <7034 130>ETA?",
                "~---- On Mon, 02 Mar 2026 13:30:00 +0100 Radio <7034.130@switch.example> wrote ----~ETA?",
                "~Von meinem iPhone gesendet~~> Am 02.03.2026 um 13:30 schrieb 7034.130@switch.example:~>~> ETA?",
                "~--~Ann~~On 2/3/26 13:30, Radio wrote:~> ETA?",
                "On 2/3/26 13:30, Radio wrote:~> When will you be at the harbour gate"
                        + " with the two trailers that we have~ordered?~> Radio"
            })
    void theTextAloneCanShowAQuote(String below) {
        assertThat(telegram(mail("Subject: Hello~~Yes~" + below))).isEqualTo("Yes");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            plain | > ETA?~Ten~> Load?~none                                        | Ten~none
            plain | Ann wrote:~> ETA?~~Ten                                         | Ten
            plain | Rack 2:~> 40 C~~Ann wrote:~> How hot?                          | Rack 2:~> 40 C
            plain | Meet at 10:30~Ann <a@b.example> wrote:~> When?                 | Meet at 10:30
            plain | Trip~From: Depot~To: Harbour~Date: 2 March 10:00~Load: 2 t     | \
            Trip~From: Depot~To: Harbour~Date: 2 March 10:00~Load: 2 t
            plain | A~____________~B                                               | A~____________~B
            html  | Yes<blockquote>old</blockquote>                                | Yes
            html  | <blockquote>Yes</blockquote><blockquote type=cite>old          | Yes
            html  | <div class=gmail_quote>Ann wrote:<blockquote class=gmail_quote>old</blockquote>Yes | Yes
            """)
    void aReplyKeepsAllThatItsAuthorWrote(String type, String body, String text) {
        assertThat(telegram(mail("In-Reply-To: <a>~Content-Type: text/" + type + "~~" + body)))
                .isEqualTo(text);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Take<blockquote>the north gate</blockquote>                    | Take~the north gate
            Begin forwarded message:<blockquote type=cite>Fire</blockquote> | Begin forwarded message:~Fire
            """)
    void anIndentedOrForwardedBlockIsNoQuote(String html, String text) {
        assertThat(telegram(mail("Content-Type: text/html~~" + html))).isEqualTo(text);
    }
}
