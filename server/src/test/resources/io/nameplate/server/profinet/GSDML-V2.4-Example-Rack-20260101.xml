<?xml version="1.0" encoding="UTF-8"?>
<ISO15745Profile xmlns="http://www.profibus.com/GSDML/2003/11/DeviceProfile">
  <ProfileBody>
    <DeviceIdentity VendorID="0x04D2" DeviceID="0x0051"><VendorName Value="Müller &amp; &lt;Co&gt;"/></DeviceIdentity>
    <ApplicationProcess>
      <DeviceAccessPointList>
        <DeviceAccessPointItem ID="Head" ModuleIdentNumber="0x1" FixedInSlots="0" DNS_CompatibleName="rack" ObjectUUID_LocalIndex="7">
          <ModuleInfo><Name TextId="Rack"/></ModuleInfo>
          <UseableModules><ModuleItemRef ModuleItemTarget="Valve" AllowedInSlots="2..4"/></UseableModules>
          <SystemDefinedSubmoduleList>
            <PortSubmoduleItem SubslotNumber="32769" SubmoduleIdentNumber="0x3" MAUTypes="16"/>
          </SystemDefinedSubmoduleList>
        </DeviceAccessPointItem>
      </DeviceAccessPointList>
      <ModuleList>
        <ModuleItem ID="Valve" ModuleIdentNumber="0x10">
          <ModuleInfo><Name TextId="Valve"/></ModuleInfo>
          <VirtualSubmoduleList>
            <VirtualSubmoduleItem ID="V" SubmoduleIdentNumber="0x1">
              <IOData>
                <Input Consistency="All items consistency">
                  <DataItem DataType="Integer16" TextId="Position"/>
                  <DataItem DataType="Float32+Status8" TextId="Flow"/>
                </Input>
                <Output><DataItem DataType="Unsigned8" TextId="Position"/></Output>
              </IOData>
              <RecordDataList>
                <ParameterRecordDataItem Index="128" Length="3">
                  <Const Data="0x5A"/>
                  <Ref DataType="Unsigned16" ByteOffset="1" DefaultValue="500" AllowedValues="0 10..900" TextId="Flow"/>
                </ParameterRecordDataItem>
              </RecordDataList>
            </VirtualSubmoduleItem>
          </VirtualSubmoduleList>
        </ModuleItem>
      </ModuleList>
      <ExternalTextList>
        <PrimaryLanguage>
          <Text TextId="Rack" Value="Rack"/>
          <Text TextId="Valve" Value="Valve"/>
          <Text TextId="Position" Value="Position"/>
          <Text TextId="Flow" Value="Flow in m³/h"/>
        </PrimaryLanguage>
      </ExternalTextList>
    </ApplicationProcess>
  </ProfileBody>
</ISO15745Profile>
