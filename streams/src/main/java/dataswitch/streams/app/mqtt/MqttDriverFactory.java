package dataswitch.streams.app.mqtt;

import dataswitch.config.transport.app.MqttSettings;
import dataswitch.streams.link.LinkDriver;
import dataswitch.streams.link.LinkDriverFactory;

/** Makes the drivers of links to MQTT brokers. */
public final class MqttDriverFactory implements LinkDriverFactory<MqttSettings> {
    @Override
    public Class<MqttSettings> settingsType() {
        return MqttSettings.class;
    }

    @Override
    public LinkDriver create(MqttSettings settings, LinkDriver.Context context) {
        return new MqttDriver(context);
    }
}
