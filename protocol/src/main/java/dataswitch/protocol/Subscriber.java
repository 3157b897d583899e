package dataswitch.protocol;

/** An address on a service. {@code toString} returns the canonical spelling, which the switch writes in headers. */
public sealed interface Subscriber permits IpAddress, TetraAddress, Msisdn, Imei, Mailbox, ClientName {}
