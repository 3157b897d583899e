package dataswitch.actors.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dataswitch.config.RouteSettings;
import dataswitch.config.error.SourceLocation;
import dataswitch.protocol.Address;
import dataswitch.protocol.IpAddress;
import dataswitch.protocol.Msisdn;
import dataswitch.protocol.Subscriber;
import dataswitch.protocol.SubscriberPattern;
import dataswitch.protocol.TetraAddress;
import dataswitch.protocol.tetrapol.RadioService;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RouteTableTest {
    private static final int GATEWAY = 6400;

    @Property(seed = "8", tries = 200)
    void theIndexFindsTheSameRoutesAsAFullScan(@ForAll Random random) {
        List<RouteSettings> routes = IntStream.range(0, random.nextInt(200))
                .mapToObj(i -> route(pattern(random), i))
                .toList();
        RouteTable table = new RouteTable(routes);

        for (int i = 0; i < 100; i++) {
            Subscriber sender = subscriber(random);
            List<Address> expected = routes.stream()
                    .filter(route -> route.senders().matches(sender))
                    .sorted(Comparator.comparing(route -> !(route.senders() instanceof SubscriberPattern.Exact)))
                    .flatMap(route -> route.destinations().stream())
                    .toList();
            assertThat(table.destinations(new Address(sender, GATEWAY), RadioService.UNKNOWN))
                    .containsExactlyElementsOf(expected);
        }
    }

    private static RouteSettings route(SubscriberPattern senders, int number) {
        List<Address> to = List.of(new Address(IpAddress.v4(number), GATEWAY));
        return new RouteSettings(senders, "", GATEWAY, to, true, Set.of(), new SourceLocation("test", number));
    }

    private static SubscriberPattern pattern(Random random) {
        int first = 1000 + random.nextInt(300);
        int last = first + random.nextInt(random.nextBoolean() ? 5 : 200);
        return switch (random.nextInt(8)) {
            case 0 -> new SubscriberPattern.IpRange(IpAddress.v4(first), IpAddress.v4(last));
            case 1 -> new SubscriberPattern.SsiRange(TetraAddress.HOME, first, last);
            case 2 -> new SubscriberPattern.DigitRange("" + first, "" + last);
            case 3 -> new SubscriberPattern.Affixes("" + first / 10, "");
            case 4 -> new SubscriberPattern.Affixes("", "" + first % 100);
            case 5 -> new SubscriberPattern.SsiSuffix(100, first % 100);
            case 6 -> new SubscriberPattern.AnyOf(List.of(pattern(random), pattern(random)));
            default -> new SubscriberPattern.Exact(subscriber(random));
        };
    }

    private static Subscriber subscriber(Random random) {
        int number = 990 + random.nextInt(400);
        return switch (random.nextInt(3)) {
            case 0 -> IpAddress.v4(number);
            case 1 -> new TetraAddress(TetraAddress.HOME, number);
            default -> new Msisdn("" + number);
        };
    }
}
