package io.nameplate.packages.iodd;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The symbols of IO-Link's unit codes, for the quantities that sensors and actuators have. */
final class UnitCodes {
  private static final Map<Integer, String> SYMBOLS = new HashMap<>();

  static {
    // Temperature, angle and size
    run(1000, "K,°C,°F,°R,rad,°,',\",gon,r,m,km,cm,mm,µm,nm,pm,Å,ft,in,yd,mile");
    run(1023, "m²,km²,cm²,dm²,mm²,a,ha,in²,ft²,yd²,mile²");
    run(1034, "m³,dm³,cm³,mm³,L,cl,ml,hl,in³,ft³,yd³,mile³,pint,quart,gal,Imp.gal,bushel,bbl");
    run(1053, "ft³ std.");
    run(1517, "kl,kl/min,kl/h,kl/d");
    run(1573, "m³ normal,L normal,m³ std.,L std.");
    // Time and motion
    run(1054, "s,ks,ms,µs,min,h,d,m/s,mm/s,m/h,km/h,knot");
    run(1066, "in/s,ft/s,yd/s,in/min,ft/min,yd/min,in/h,ft/h,yd/h,mi/h,m/s²");
    run(1077, "Hz,THz,GHz,MHz,kHz,1/s,1/min,r/s,rpm,rad/s,1/s²");
    run(1658, "g,mg,µg");
    run(1670, "m/s³");
    run(1691, "°/s,°/s²,rad/s²");
    run(1698, "µm/m,mV/V,g·cm²,°/s³,mm/s²,%/K,°Ctd");
    run(1710, "r/s²,r/s³,rad/s³");
    // Mass, density and force
    run(1088, "kg,g,mg,Mg,t,oz,lb");
    run(1097, "kg/m³,Mg/m³,kg/dm³,g/cm³,g/m³,t/m³,kg/L,g/ml,g/L,lb/in³,lb/ft³,lb/gal");
    run(1115, "kg/m,mg/m,tex,kg·m²,kg·m/s,N,MN,kN,mN,µN,kg·m²/s,N·m,MN·m,kN·m,mN·m");
    // Pressure and viscosity
    run(1130, "Pa,GPa,MPa,kPa,mPa,µPa,hPa,bar,mbar,torr,atm,psi,psia,psig,gf/cm²,kgf/cm²");
    run(1146, "inH2O,inH2O (4 °C),inH2O (68 °F),mmH2O,mmH2O (4 °C),mmH2O (68 °F)");
    run(1152, "ftH2O,ftH2O (4 °C),ftH2O (68 °F),inHg,inHg (0 °C),mmHg,mmHg (0 °C)");
    run(1159, "Pa·s,m²/s,P,cP,St,cSt,N/m,mN/m");
    run(1672, "mH2O,mH2O (4 °C),mH2O (68 °F)");
    // Energy and power
    run(1167, "J,EJ,PJ,TJ,GJ,MJ,kJ,mJ,W·h,TW·h,GW·h,MW·h,kW·h,cal,kcal,Mcal,Btu");
    run(1185, "ft·lbf,W,TW,GW,MW,kW,mW,µW,nW,pW,Mcal/h,MJ/h,Btu/h,hp");
    run(1646, "var,kvar,Mvar,var·h,kvar·h,Mvar·h,VA,kVA,MVA,VA·h,kVA·h,MVA·h");
    // Electricity and light
    run(1209, "A,kA,mA,µA,nA,pA,C,MC,kC,µC,nC,pC,A·h");
    run(1240, "V,MV,kV,mV,µV,F,mF,µF,nF,pF");
    run(1262, "T,mT,µT,nT,Wb,mWb");
    run(1270, "H,mH,µH,nH");
    run(1281, "Ω,GΩ,MΩ,kΩ,mΩ,µΩ,S,kS,mS,µS,Ω·m");
    run(1299, "S/m,MS/m,kS/m,mS/cm,µS/mm");
    run(1308, "W/m²,lm,lm·s,lm·h,lm/m²,lm/W,lx,lx·s,cd,cd/m²");
    run(1551, "S/cm,µS/cm,mS/m,µS/m,MΩ·cm,kΩ·cm");
    run(1671, "nS/m");
    run(1719, "nS/cm");
    // Flow
    rates(1318, "", "g", "kg", "t", "lb");
    rates(1347, "", "m³", "L");
    rates(1356, "", "ft³");
    run(1360, "ft³/min std.,ft³/h std.");
    rates(1362, "", "gal");
    rates(1367, "", "Imp.gal", "bbl");
    rates(1511, "", "cm³");
    run(1563, "ml/min");
    run(1570, "fl oz (U.S.)");
    run(1577, "ml/s,ml/h,ml/d");
    rates(1584, "", "fl oz (U.S.)");
    rates(1588, " normal", "m³", "L");
    rates(1596, " std.", "m³", "L");
    run(1604, "ft³/s std.,ft³/d std.");
    rates(1606, "", "oz");
    rates(1633, "", "hl");
    // Ratios, concentrations and data
    run(1342, "%");
    run(1346, "°Plato");
    run(1383, "dB");
    run(1422, "pH,ppm,ppb,ppth,°Brix");
    run(1557, "wt%,mg/L,µg/L,% sat,vpm,%vol");
    run(1566, "mg/m³");
    run(1661, "B,kB,MB,GB,TB,KiB,MiB,GiB,TiB");
    run(1684, "bit/s,kbit/s,Mbit/s,Gbit/s,Tbit/s,dBm,dBµV");
    run(1694, "bit,kbit,Mbit,Gbit");
    run(1997, "");
  }

  private UnitCodes() {}

  static Optional<String> symbol(int code) {
    return Optional.ofNullable(SYMBOLS.get(code));
  }

  /** Symbols with codes that follow one another. */
  private static void run(int first, String symbols) {
    int code = first;
    for (String symbol : symbols.split(",", -1)) {
      SYMBOLS.put(code++, symbol);
    }
  }

  private static void rates(int first, String state, String... amounts) {
    for (int i = 0; i < amounts.length; i++) {
      run(
          first + 4 * i,
          "%1$s/s%2$s,%1$s/min%2$s,%1$s/h%2$s,%1$s/d%2$s".formatted(amounts[i], state));
    }
  }
}
