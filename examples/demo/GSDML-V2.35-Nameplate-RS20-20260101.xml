<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented station for the demo. No such product exists, and the vendor id is not a registered one. -->
<ISO15745Profile xmlns="http://www.profibus.com/GSDML/2003/11/DeviceProfile">
  <ProfileHeader>
    <ProfileIdentification>PROFINET Device Profile</ProfileIdentification>
    <ProfileRevision>1.00</ProfileRevision>
    <ProfileName>Device Profile for PROFINET Devices</ProfileName>
    <ProfileSource>Nameplate</ProfileSource>
    <ProfileClassID>Device</ProfileClassID>
  </ProfileHeader>
  <ProfileBody>
    <DeviceIdentity VendorID="0xFFDC" DeviceID="0x0020">
      <InfoText TextId="Head_Info"/>
      <VendorName Value="Nameplate Demo"/>
    </DeviceIdentity>
    <DeviceFunction>
      <Family MainFamily="I/O" ProductFamily="RS20"/>
    </DeviceFunction>
    <ApplicationProcess>
      <DeviceAccessPointList>
        <DeviceAccessPointItem ID="Head" PNIO_Version="V2.35" PhysicalSlots="0..8" ModuleIdentNumber="0x00000001" MinDeviceInterval="32" FixedInSlots="0" DNS_CompatibleName="rs20" ObjectUUID_LocalIndex="1" DeviceAccessSupported="true">
          <ModuleInfo>
            <Name TextId="Head"/>
            <InfoText TextId="Head_Info"/>
            <OrderNumber Value="RS20-PN"/>
          </ModuleInfo>
          <IOConfigData MaxInputLength="256" MaxOutputLength="256"/>
          <UseableModules>
            <ModuleItemRef ModuleItemTarget="DI8" AllowedInSlots="1..8" UsedInSlots="1"/>
            <ModuleItemRef ModuleItemTarget="AI2" AllowedInSlots="1..8" UsedInSlots="2"/>
            <ModuleItemRef ModuleItemTarget="DO4" AllowedInSlots="1..8" UsedInSlots="3"/>
            <ModuleItemRef ModuleItemTarget="Axis" AllowedInSlots="1..8" UsedInSlots="4"/>
            <ModuleItemRef ModuleItemTarget="FDI4" AllowedInSlots="1..8"/>
          </UseableModules>
          <VirtualSubmoduleList>
            <VirtualSubmoduleItem ID="Head_1" SubmoduleIdentNumber="0x00000001" Writeable_IM_Records="1 2 3" MayIssueProcessAlarm="false">
              <IOData/>
              <ModuleInfo>
                <Name TextId="Head"/>
                <InfoText TextId="Head_Info"/>
              </ModuleInfo>
            </VirtualSubmoduleItem>
          </VirtualSubmoduleList>
          <SystemDefinedSubmoduleList>
            <InterfaceSubmoduleItem ID="X1" SubslotNumber="32768" SubmoduleIdentNumber="0x00008000" SupportedRT_Classes="RT_CLASS_1" SupportedProtocols="LLDP" TextId="X1"/>
            <PortSubmoduleItem ID="X1P1" SubslotNumber="32769" SubmoduleIdentNumber="0x00008001" TextId="Port1"/>
            <PortSubmoduleItem ID="X1P2" SubslotNumber="32770" SubmoduleIdentNumber="0x00008002" TextId="Port2"/>
          </SystemDefinedSubmoduleList>
        </DeviceAccessPointItem>
      </DeviceAccessPointList>
      <ModuleList>
        <ModuleItem ID="DI8" ModuleIdentNumber="0x00000010">
          <ModuleInfo>
            <Name TextId="DI8"/>
            <InfoText TextId="DI8_Info"/>
            <OrderNumber Value="RS20-DI8"/>
          </ModuleInfo>
          <VirtualSubmoduleList>
            <VirtualSubmoduleItem ID="DI8_1" SubmoduleIdentNumber="0x00000001" Writeable_IM_Records="1 2 3" MayIssueProcessAlarm="false">
              <IOData>
                <Input>
                  <DataItem DataType="Unsigned8" UseAsBits="true" TextId="Inputs">
                    <BitDataItem BitOffset="0" TextId="In0"/>
                    <BitDataItem BitOffset="1" TextId="In1"/>
                    <BitDataItem BitOffset="2" TextId="In2"/>
                  </DataItem>
                </Input>
              </IOData>
              <RecordDataList>
                <ParameterRecordDataItem Index="1" Length="4">
                  <Name TextId="InputSettings"/>
                  <Const ByteOffset="0" Data="0xA5,0x00,0x00,0x00"/>
                  <Ref ID="Delay" DataType="BitArea" ByteOffset="1" BitOffset="0" BitLength="2" DefaultValue="1" AllowedValues="0..2" ValueItemTarget="Delays" TextId="Delay"/>
                  <Ref ID="WireCheck" DataType="Bit" ByteOffset="1" BitOffset="7" DefaultValue="1" ValueItemTarget="OffOn" TextId="WireCheck"/>
                  <Ref ID="Stretch" DataType="Unsigned16" ByteOffset="2" DefaultValue="50" AllowedValues="0 10..2000" TextId="Stretch"/>
                </ParameterRecordDataItem>
              </RecordDataList>
              <ModuleInfo>
                <Name TextId="DI8"/>
                <InfoText TextId="DI8_Info"/>
              </ModuleInfo>
            </VirtualSubmoduleItem>
          </VirtualSubmoduleList>
        </ModuleItem>
        <ModuleItem ID="AI2" ModuleIdentNumber="0x00000020">
          <ModuleInfo>
            <Name TextId="AI2"/>
            <InfoText TextId="AI2_Info"/>
            <OrderNumber Value="RS20-AI2"/>
          </ModuleInfo>
          <VirtualSubmoduleList>
            <VirtualSubmoduleItem ID="AI2_1" SubmoduleIdentNumber="0x00000001" Writeable_IM_Records="1 2 3" MayIssueProcessAlarm="false">
              <IOData>
                <Input>
                  <DataItem DataType="Integer16" TextId="Level"/>
                  <DataItem DataType="Float32+Unsigned8" TextId="Temperature"/>
                </Input>
              </IOData>
              <RecordDataList>
                <ParameterRecordDataItem Index="1" Length="8">
                  <Name TextId="Measuring"/>
                  <Ref ID="Range0" DataType="Unsigned8" ByteOffset="0" DefaultValue="2" AllowedValues="0..3" ValueItemTarget="Ranges" TextId="Range0"/>
                  <Ref ID="Smoothing0" DataType="Unsigned8" ByteOffset="1" DefaultValue="4" AllowedValues="1 4 16 32" TextId="Smoothing0"/>
                  <Ref ID="Limit0" DataType="Integer16" ByteOffset="2" DefaultValue="27648" AllowedValues="0..32511" TextId="Limit0"/>
                  <Ref ID="Range1" DataType="Unsigned8" ByteOffset="4" DefaultValue="2" AllowedValues="0..3" ValueItemTarget="Ranges" TextId="Range1"/>
                  <Ref ID="Smoothing1" DataType="Unsigned8" ByteOffset="5" DefaultValue="4" AllowedValues="1 4 16 32" TextId="Smoothing1"/>
                  <Ref ID="Limit1" DataType="Integer16" ByteOffset="6" DefaultValue="27648" AllowedValues="0..32511" TextId="Limit1"/>
                  <MenuList>
                    <MenuItem ID="Channel0">
                      <Name TextId="Channel0"/>
                      <ParameterRef ParameterTarget="Range0"/>
                      <ParameterRef ParameterTarget="Smoothing0"/>
                      <ParameterRef ParameterTarget="Limit0"/>
                    </MenuItem>
                    <MenuItem ID="Channel1">
                      <Name TextId="Channel1"/>
                      <ParameterRef ParameterTarget="Range1"/>
                      <ParameterRef ParameterTarget="Smoothing1"/>
                      <ParameterRef ParameterTarget="Limit1"/>
                    </MenuItem>
                  </MenuList>
                </ParameterRecordDataItem>
              </RecordDataList>
              <ModuleInfo>
                <Name TextId="AI2"/>
                <InfoText TextId="AI2_Info"/>
              </ModuleInfo>
            </VirtualSubmoduleItem>
          </VirtualSubmoduleList>
        </ModuleItem>
        <ModuleItem ID="DO4" ModuleIdentNumber="0x00000030">
          <ModuleInfo>
            <Name TextId="DO4"/>
            <InfoText TextId="DO4_Info"/>
            <OrderNumber Value="RS20-DO4"/>
          </ModuleInfo>
          <VirtualSubmoduleList>
            <VirtualSubmoduleItem ID="DO4_1" SubmoduleIdentNumber="0x00000001" Writeable_IM_Records="1 2 3" MayIssueProcessAlarm="false">
              <IOData>
                <Output>
                  <DataItem DataType="Unsigned8" TextId="Outputs"/>
                </Output>
              </IOData>
              <RecordDataList>
                <ParameterRecordDataItem Index="1" Length="1">
                  <Name TextId="OutputSettings"/>
                  <Ref ID="Hold" DataType="Bit" ByteOffset="0" BitOffset="0" DefaultValue="0" ValueItemTarget="OffOn" TextId="Hold"/>
                </ParameterRecordDataItem>
              </RecordDataList>
              <ModuleInfo>
                <Name TextId="DO4"/>
                <InfoText TextId="DO4_Info"/>
              </ModuleInfo>
            </VirtualSubmoduleItem>
          </VirtualSubmoduleList>
        </ModuleItem>
        <ModuleItem ID="Axis" ModuleIdentNumber="0x00000040">
          <ModuleInfo>
            <Name TextId="Axis"/>
            <InfoText TextId="Axis_Info"/>
            <OrderNumber Value="RS20-AX1"/>
          </ModuleInfo>
          <VirtualSubmoduleList>
            <VirtualSubmoduleItem ID="Axis_Access" SubmoduleIdentNumber="0x0000FFFF" API="14848" FixedInSubslots="1" Writeable_IM_Records="1 2 3" MayIssueProcessAlarm="false">
              <IOData/>
              <ModuleInfo>
                <Name TextId="Access"/>
                <InfoText TextId="Access_Info"/>
              </ModuleInfo>
            </VirtualSubmoduleItem>
            <VirtualSubmoduleItem ID="Axis_1" SubmoduleIdentNumber="0x00000001" API="14848" FixedInSubslots="2" MayIssueProcessAlarm="false">
              <IOData>
                <Input>
                  <DataItem DataType="Unsigned16" UseAsBits="true" TextId="StatusWord"/>
                  <DataItem DataType="Integer16" TextId="Speed"/>
                </Input>
                <Output>
                  <DataItem DataType="Unsigned16" UseAsBits="true" TextId="ControlWord"/>
                  <DataItem DataType="Integer16" TextId="Setpoint"/>
                </Output>
              </IOData>
              <ModuleInfo>
                <Name TextId="Axis"/>
                <InfoText TextId="Axis_Info"/>
              </ModuleInfo>
            </VirtualSubmoduleItem>
          </VirtualSubmoduleList>
        </ModuleItem>
        <ModuleItem ID="FDI4" ModuleIdentNumber="0x00000050">
          <ModuleInfo>
            <Name TextId="FDI4"/>
            <InfoText TextId="FDI4_Info"/>
            <OrderNumber Value="RS20-FDI4"/>
          </ModuleInfo>
          <VirtualSubmoduleList>
            <VirtualSubmoduleItem ID="FDI4_1" SubmoduleIdentNumber="0x00000001" PROFIsafeSupported="true" MayIssueProcessAlarm="false">
              <IOData>
                <Input>
                  <DataItem DataType="Unsigned8" TextId="Inputs"/>
                  <DataItem DataType="F_MessageTrailer4Byte" TextId="Trailer"/>
                </Input>
              </IOData>
              <RecordDataList>
                <ParameterRecordDataItem Index="1" Length="2">
                  <Name TextId="SafeSettings"/>
                  <Ref ID="Discrepancy" DataType="Unsigned16" ByteOffset="0" DefaultValue="10" AllowedValues="5..30000" TextId="Discrepancy"/>
                </ParameterRecordDataItem>
              </RecordDataList>
              <ModuleInfo>
                <Name TextId="FDI4"/>
                <InfoText TextId="FDI4_Info"/>
              </ModuleInfo>
            </VirtualSubmoduleItem>
          </VirtualSubmoduleList>
        </ModuleItem>
      </ModuleList>
      <ValueList>
        <ValueItem ID="OffOn">
          <Assignments>
            <Assign Content="0" TextId="OffOn0"/>
            <Assign Content="1" TextId="OffOn1"/>
          </Assignments>
        </ValueItem>
        <ValueItem ID="Delays">
          <Assignments>
            <Assign Content="0" TextId="Delays0"/>
            <Assign Content="1" TextId="Delays1"/>
            <Assign Content="2" TextId="Delays2"/>
          </Assignments>
        </ValueItem>
        <ValueItem ID="Ranges">
          <Assignments>
            <Assign Content="0" TextId="Ranges0"/>
            <Assign Content="1" TextId="Ranges1"/>
            <Assign Content="2" TextId="Ranges2"/>
            <Assign Content="3" TextId="Ranges3"/>
          </Assignments>
        </ValueItem>
      </ValueList>
      <ChannelDiagList>
        <ChannelDiagItem ErrorType="256">
          <Name TextId="Drift"/>
          <ExtChannelDiagList>
            <ExtChannelDiagItem ErrorType="1">
              <Name TextId="Overdue"/>
              <ExtChannelAddValue>
                <DataItem Id="1" DataType="Unsigned32"/>
              </ExtChannelAddValue>
            </ExtChannelDiagItem>
          </ExtChannelDiagList>
        </ChannelDiagItem>
        <ChannelDiagItem ErrorType="257">
          <Name TextId="Supply"/>
        </ChannelDiagItem>
      </ChannelDiagList>
      <ExternalTextList>
        <PrimaryLanguage>
          <Text TextId="Inputs" Value="Inputs"/>
          <Text TextId="In0" Value="Tank full"/>
          <Text TextId="In1" Value="Tank empty"/>
          <Text TextId="In2" Value="Lid closed"/>
          <Text TextId="Delay" Value="Input delay"/>
          <Text TextId="WireCheck" Value="Wire break check"/>
          <Text TextId="Stretch" Value="Pulse stretching (ms)"/>
          <Text TextId="InputSettings" Value="Input settings"/>
          <Text TextId="DI8" Value="Digital input DI8"/>
          <Text TextId="DI8_Info" Value="Digital input DI8, an invented product"/>
          <Text TextId="Range0" Value="Measuring range, channel 0"/>
          <Text TextId="Smoothing0" Value="Smoothing, channel 0"/>
          <Text TextId="Limit0" Value="Upper limit, channel 0"/>
          <Text TextId="Channel0" Value="Channel 0"/>
          <Text TextId="Range1" Value="Measuring range, channel 1"/>
          <Text TextId="Smoothing1" Value="Smoothing, channel 1"/>
          <Text TextId="Limit1" Value="Upper limit, channel 1"/>
          <Text TextId="Channel1" Value="Channel 1"/>
          <Text TextId="Level" Value="Level"/>
          <Text TextId="Temperature" Value="Temperature"/>
          <Text TextId="Measuring" Value="Measuring"/>
          <Text TextId="AI2" Value="Analog input AI2"/>
          <Text TextId="AI2_Info" Value="Analog input AI2, an invented product"/>
          <Text TextId="Outputs" Value="Outputs"/>
          <Text TextId="Hold" Value="Hold outputs when the controller stops"/>
          <Text TextId="OutputSettings" Value="Output settings"/>
          <Text TextId="DO4" Value="Digital output DO4"/>
          <Text TextId="DO4_Info" Value="Digital output DO4, an invented product"/>
          <Text TextId="Access" Value="Parameter access point"/>
          <Text TextId="Access_Info" Value="PROFIdrive parameters"/>
          <Text TextId="StatusWord" Value="Status word"/>
          <Text TextId="Speed" Value="Actual speed"/>
          <Text TextId="ControlWord" Value="Control word"/>
          <Text TextId="Setpoint" Value="Speed setpoint"/>
          <Text TextId="Axis" Value="Drive axis AX1"/>
          <Text TextId="Axis_Info" Value="Drive axis AX1, an invented product"/>
          <Text TextId="Trailer" Value="PROFIsafe trailer"/>
          <Text TextId="Discrepancy" Value="Discrepancy time (ms)"/>
          <Text TextId="SafeSettings" Value="Sensor evaluation"/>
          <Text TextId="FDI4" Value="Safety input FDI4"/>
          <Text TextId="FDI4_Info" Value="Safety input FDI4, an invented product"/>
          <Text TextId="Head" Value="Remote IO RS20"/>
          <Text TextId="Head_Info" Value="Remote IO RS20, an invented product"/>
          <Text TextId="X1" Value="Interface"/>
          <Text TextId="Port1" Value="Port 1"/>
          <Text TextId="Port2" Value="Port 2"/>
          <Text TextId="OffOn0" Value="Off"/>
          <Text TextId="OffOn1" Value="On"/>
          <Text TextId="Delays0" Value="None"/>
          <Text TextId="Delays1" Value="3 ms"/>
          <Text TextId="Delays2" Value="20 ms"/>
          <Text TextId="Ranges0" Value="Not used"/>
          <Text TextId="Ranges1" Value="0 to 10 V"/>
          <Text TextId="Ranges2" Value="4 to 20 mA"/>
          <Text TextId="Ranges3" Value="Pt100"/>
          <Text TextId="Drift" Value="The sensor may have drifted"/>
          <Text TextId="Overdue" Value="its calibration is {1:d} days overdue"/>
          <Text TextId="Supply" Value="The sensor supply is missing"/>
        </PrimaryLanguage>
        <Language xml:lang="de">
          <Text TextId="Inputs" Value="Eingänge"/>
          <Text TextId="In0" Value="Tank voll"/>
          <Text TextId="In1" Value="Tank leer"/>
          <Text TextId="In2" Value="Deckel geschlossen"/>
          <Text TextId="Delay" Value="Eingangsverzögerung"/>
          <Text TextId="WireCheck" Value="Drahtbruchprüfung"/>
          <Text TextId="Stretch" Value="Impulsverlängerung (ms)"/>
          <Text TextId="InputSettings" Value="Eingangsparameter"/>
          <Text TextId="DI8" Value="Digitaleingabe DI8"/>
          <Text TextId="DI8_Info" Value="Digitaleingabe DI8, ein erfundenes Produkt"/>
          <Text TextId="Range0" Value="Messbereich, Kanal 0"/>
          <Text TextId="Smoothing0" Value="Glättung, Kanal 0"/>
          <Text TextId="Limit0" Value="Obergrenze, Kanal 0"/>
          <Text TextId="Channel0" Value="Kanal 0"/>
          <Text TextId="Range1" Value="Messbereich, Kanal 1"/>
          <Text TextId="Smoothing1" Value="Glättung, Kanal 1"/>
          <Text TextId="Limit1" Value="Obergrenze, Kanal 1"/>
          <Text TextId="Channel1" Value="Kanal 1"/>
          <Text TextId="Level" Value="Füllstand"/>
          <Text TextId="Temperature" Value="Temperatur"/>
          <Text TextId="Measuring" Value="Messung"/>
          <Text TextId="AI2" Value="Analogeingabe AI2"/>
          <Text TextId="AI2_Info" Value="Analogeingabe AI2, ein erfundenes Produkt"/>
          <Text TextId="Outputs" Value="Ausgänge"/>
          <Text TextId="Hold" Value="Ausgänge bei Stopp der Steuerung halten"/>
          <Text TextId="OutputSettings" Value="Ausgangsparameter"/>
          <Text TextId="DO4" Value="Digitalausgabe DO4"/>
          <Text TextId="DO4_Info" Value="Digitalausgabe DO4, ein erfundenes Produkt"/>
          <Text TextId="Access" Value="Parameterzugang"/>
          <Text TextId="Access_Info" Value="PROFIdrive-Parameter"/>
          <Text TextId="StatusWord" Value="Zustandswort"/>
          <Text TextId="Speed" Value="Drehzahlistwert"/>
          <Text TextId="ControlWord" Value="Steuerwort"/>
          <Text TextId="Setpoint" Value="Drehzahlsollwert"/>
          <Text TextId="Axis" Value="Antriebsachse AX1"/>
          <Text TextId="Axis_Info" Value="Antriebsachse AX1, ein erfundenes Produkt"/>
          <Text TextId="Trailer" Value="PROFIsafe-Anhang"/>
          <Text TextId="Discrepancy" Value="Diskrepanzzeit (ms)"/>
          <Text TextId="SafeSettings" Value="Geberauswertung"/>
          <Text TextId="FDI4" Value="Sichere Eingabe FDI4"/>
          <Text TextId="FDI4_Info" Value="Sichere Eingabe FDI4, ein erfundenes Produkt"/>
          <Text TextId="Head" Value="Dezentrale Peripherie RS20"/>
          <Text TextId="Head_Info" Value="Dezentrale Peripherie RS20, ein erfundenes Produkt"/>
          <Text TextId="X1" Value="Schnittstelle"/>
          <Text TextId="Port1" Value="Port 1"/>
          <Text TextId="Port2" Value="Port 2"/>
          <Text TextId="OffOn0" Value="Aus"/>
          <Text TextId="OffOn1" Value="Ein"/>
          <Text TextId="Delays0" Value="Keine"/>
          <Text TextId="Delays1" Value="3 ms"/>
          <Text TextId="Delays2" Value="20 ms"/>
          <Text TextId="Ranges0" Value="Nicht benutzt"/>
          <Text TextId="Ranges1" Value="0 bis 10 V"/>
          <Text TextId="Ranges2" Value="4 bis 20 mA"/>
          <Text TextId="Ranges3" Value="Pt100"/>
          <Text TextId="Drift" Value="Der Sensor kann gedriftet sein"/>
          <Text TextId="Overdue" Value="seine Kalibrierung ist seit {1:d} Tagen fällig"/>
          <Text TextId="Supply" Value="Die Geberversorgung fehlt"/>
        </Language>
      </ExternalTextList>
    </ApplicationProcess>
  </ProfileBody>
</ISO15745Profile>
