package dataswitch.node.api;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.loadtest.tetra.Air;
import dataswitch.loadtest.tetra.AirMessage;
import dataswitch.loadtest.tetra.SimulatedRadio;
import dataswitch.node.rig.Operator;
import dataswitch.node.rig.Peer;
import dataswitch.node.rig.WithBrowser;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The console while things change under the operator's hands. */
class ConsoleRacesInterop extends WithBrowser {
    private final Operator admin = new Operator(rig, "");

    @Test
    void aNewEmergencyDoesNotTakeAClickAndAColleagueDoesNotWipeANote() throws IOException {
        Air air = tetra.air(null);
        tetra.radio(air, "radio", "1000", SimulatedRadio.Dialect.ETSI);
        tetra.configure(tetra.pei("radio", ""), "sds-type = status, emergency-statuses = [0]");
        tetra.awaitUp("radio", true);
        air.send("7001", "1000", AirMessage.STATUS, "0000");
        open("emergencies?subscriber=7001");
        browser.expect("#emergencies", "7001");
        browser.clickAt(3, 3);
        browser.focus("[name=note]");
        browser.type("unit 12 goes");
        browser.value("""
                new MutationObserver((_, watch) => {
                  const first = document.querySelector('#emergencies button');
                  if (first.ariaLabel !== 'Acknowledge 7002') return;
                  watch.disconnect();
                  first.click();
                }).observe(document.querySelector('#emergencies'), {childList: true})""");

        air.send("7002", "1000", AirMessage.STATUS, "0000");
        browser.expect("#notice", "Nothing was acknowledged");
        assertThat(admin.get("/emergencies").get("open").asInt()).isEqualTo(2);

        String id = admin.get("/emergencies?subscriber=7001")
                .at("/emergencies/0/id")
                .asText();
        admin.post("/emergencies/" + id + "/acknowledge");
        browser.expectInPanel("Open and acknowledged", "Acknowledged at");
        browser.expectCount("main .entry", 1);
        browser.expectValue("document.querySelector('[name=note]').value", "unit 12 goes");

        open("emergencies?active=2.0.x");
        browser.expectInPanel("Open and acknowledged", "There are no more", "Back to the first");
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void theSameSearchAgainIsRenewedAndAThemeKeepsWhatIsTyped() {
        rig.gateways("$A = ${udp}");
        Peer receiver = rig.udp("127.0.0.9", rig.a());
        open("journal?search=127.0.0.9");
        browser.expectInPanel("Telegrams", "no such telegram");
        rig.udp("127.0.0.2", rig.a()).send("<127.0.0.9 $A>x");
        receiver.expect("<127.0.0.2 $A>x");
        browser.type("/", "127.0.0.9", ENTER);
        browser.expectInPanel("Telegrams", "127.0.0.2");

        browser.focus("[name=gateway]");
        browser.type("64");
        browser.press("#theme");
        browser.expectValue("document.querySelector('[name=gateway]').value", "64");
    }

    @Test
    void aSendThatALoadBalancerGivesUpOnMayHaveBeenSent() {
        rig.gateways("$A = ${udp}");
        open("routes?sender=127.0.0.2&at=$A&text=x");
        awaitGatewayChoice();
        browser.value("""
                (real => window.fetch = (address, options) => options.method === 'POST'
                  ? Promise.resolve(new Response('Gateway Timeout', {status: 504}))
                  : real(address, options))(fetch) && 'replaced'""");
        browser.confirm("[name=send]");
        browser.expect("#notice .bad", "may or may not");
    }
}
