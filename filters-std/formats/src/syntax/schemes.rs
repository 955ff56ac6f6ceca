//! The URL schemes that Laravel's `url` takes, nearly all from IANA's registry.

/// Without `data`, which can run a script, and without Microsoft's, which all start with `ms-`.
const REGISTERED: &str = "\
    aaa aaas about acap acct acd acr adiumxtra adt afp afs aim amss android appdata apt ark \
    attachment aw barion beshare bitcoin bitcoincash blob bolo browserext calculator callto cap \
    cast casts chrome chrome-extension cid coap coap+tcp coap+ws coaps coaps+tcp coaps+ws \
    com-eventbrite-attendee content conti crid cvs dab dav diaspora dict did dis \
    dlna-playcontainer dlna-playsingle dns dntp dpp drm drop dtn dvb ed2k elsi example facetime \
    fax feed feedready file filesystem finger first-run-pen-experience fish fm ftp fuchsia-pkg \
    geo gg git gizmoproject go gopher graph gtalk h323 ham hcap hcp http https hxxp hxxps \
    hydrazone iax icap icon im imap info iotdisco ipn ipp ipps irc irc6 ircs iris iris.beep \
    iris.lwz iris.xpc iris.xpcs isostore itms jabber jar jms keyparc lastfm ldap ldaps \
    leaptofrogans lorawan lvlt magnet mailserver mailto maps market message mid mms modem \
    mongodb moz msnim msrp msrps mss mtqp mumble mupdate mvn news nfs ni nih nntp notes ocf oid \
    onenote onenote-cmd opaquelocktoken openpgp4fpr pack palm paparazzi payto pkcs11 platform \
    pop pres prospero proxy psyc pttp pwid qb query redis rediss reload res resource rmi rsync \
    rtmfp rtmp rtsp rtsps rtspu s3 secondlife service session sftp sgn shttp sieve simpleledger \
    sip sips skype smb sms smtp snews snmp soap.beep soap.beeps soldat spiffe spotify ssh steam \
    stun stuns submit svn tag teamspeak tel teliaeid telnet tftp tg things thismessage tip \
    tn3270 tool ts3server turn turns tv udp unreal urn ut2004 v-event vemmi ventrilo videotex \
    view-source vnc wais webcal wpid ws wss wtai wyciwyg xcon xcon-userid xfire xmlrpc.beep \
    xmlrpc.beeps xmpp xri ymsgr z39.50 z39.50r z39.50s";

pub(crate) fn is_registered(scheme: &str) -> bool {
    let scheme = scheme.to_ascii_lowercase();
    matches!(&*scheme, "https" | "http")
        || scheme.starts_with("ms-")
        || REGISTERED.split(' ').any(|known| known == scheme)
}
