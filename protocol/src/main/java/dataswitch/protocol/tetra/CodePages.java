package dataswitch.protocol.tetra;

/** The character sets of TETRA that the JDK lacks, each as the 256 characters of its bytes. */
final class CodePages {
    static final String LATIN_6 = upper(
            0xA0,
            "\u00A0ĄĒĢĪĨĶ§ĻĐŠŦŽ\u00ADŪŊ°ąēģīĩķ·ļđšŧž―ūŋĀÁÂÃÄÅÆĮČÉĘËĖÍÎÏ"
                    + "ÐŅŌÓÔÕÖŨØŲÚÛÜÝÞßāáâãäåæįčéęëėíîïðņōóôõöũøųúûüýþĸ");
    static final String LATIN_8 = upper(
            0xA0,
            "\u00A0Ḃḃ£ĊċḊ§Ẁ©ẂḋỲ\u00AD®ŸḞḟĠġṀṁ¶ṖẁṗẃṠỳẄẅṡÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏ"
                    + "ŴÑÒÓÔÕÖṪØÙÚÛÜÝŶßàáâãäåæçèéêëìíîïŵñòóôõöṫøùúûüýŷÿ");
    static final String VISCII = upper(
                    0x80,
                    "ẠẮẰẶẤẦẨẬẼẸẾỀỂỄỆỐỒỔỖỘỢỚỜỞỊỎỌỈỦŨỤỲÕắằặấầẩậẽẹếềểễệố"
                            + "ồổỗỠƠộờởịỰỨỪỬơớƯÀÁÂÃẢĂẳẵÈÉÊẺÌÍĨỳĐứÒÓÔạỷừửÙÚỹỵÝỡư"
                            + "àáâãảăữẫèéêẻìíĩỉđựòóôõỏọụùúũủýợỮ")
            .replace((char) 0x02, 'Ẳ')
            .replace((char) 0x05, 'Ẵ')
            .replace((char) 0x06, 'Ẫ')
            .replace((char) 0x14, 'Ỷ')
            .replace((char) 0x19, 'Ỹ')
            .replace((char) 0x1E, 'Ỵ');

    private CodePages() {}

    /** Bytes below {@code first} stand for themselves. */
    private static String upper(int first, String characters) {
        StringBuilder page = new StringBuilder();
        for (char c = 0; c < first; c++) page.append(c);
        return page.append(characters).toString();
    }
}
