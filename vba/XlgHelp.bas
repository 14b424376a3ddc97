Attribute VB_Name = "XlgHelp"
' Generated from the functions' declarations in Python. Do not edit.
Option Explicit
Option Private Module

Public Function XlgFunctionNames() As Variant
    Dim listed As String
    listed = listed & " AASHTO_MN"
    listed = listed & " AASHTO_STIFFENER"
    listed = listed & " AASHTO_VCR"
    listed = listed & " AASHTO_VN"
    listed = listed & " AISC_MN"
    listed = listed & " AISC_RN"
    listed = listed & " AISC_STIFFENER"
    listed = listed & " AISC_VN"
    listed = listed & " ALSULAMI_VULT"
    listed = listed & " BASLER_AASHTO_VULT"
    listed = listed & " BASLER_CORRECTED_VULT"
    listed = listed & " BASLER_MOMENT"
    listed = listed & " BASLER_SLENDERNESS_LIMIT"
    listed = listed & " BASLER_UTILISATION"
    listed = listed & " BASLER_VULT"
    listed = listed & " BEARING_STIFFENER"
    listed = listed & " BREDT_RIGIDITY"
    listed = listed & " BS8118_VULT"
    listed = listed & " CARDIFF_COEFFICIENTS"
    listed = listed & " CARDIFF_COMBINED_CURVE"
    listed = listed & " CARDIFF_COMBINED_MODE"
    listed = listed & " CARDIFF_MULT"
    listed = listed & " CARDIFF_UTILISATION"
    listed = listed & " CARDIFF_VULT"
    listed = listed & " CARDIFF_VULT_COMBINED"
    listed = listed & " COLLAPSE_FIELD"
    listed = listed & " COLLAPSE_FULT"
    listed = listed & " COLLAPSE_PATH"
    listed = listed & " COLLAPSE_VULT"
    listed = listed & " CONCENTRATED_LOAD"
    listed = listed & " COOPER_VULT"
    listed = listed & " EN1993_BREATHING"
    listed = listed & " EN1993_END_POST"
    listed = listed & " EN1993_FRD"
    listed = listed & " EN1993_MBRD"
    listed = listed & " EN1993_STIFFENER"
    listed = listed & " EN1993_VBRD"
    listed = listed & " EN1999_VRD"
    listed = listed & " FATIGUE_DETAIL"
    listed = listed & " GIRDER_CHECKS"
    listed = listed & " GIRDER_COMPARE"
    listed = listed & " GIRDER_NOTES"
    listed = listed & " GIRDER_STEPS"
    listed = listed & " GIRDER_UTILISATION"
    listed = listed & " HOGLUND_RHO"
    listed = listed & " HOGLUND_RHO_THEORY"
    listed = listed & " HOGLUND_VULT"
    listed = listed & " INTERACTION_CURVE"
    listed = listed & " INTERACTION_POINT"
    listed = listed & " JUNCTION_STRESS"
    listed = listed & " LEE_YOO_VULT"
    listed = listed & " MAI_STIFFENER_INERTIA"
    listed = listed & " MAI_STIFFENER_UTILISATION"
    listed = listed & " MAI_STIFFENER_WIDTH"
    listed = listed & " MAI_VULT"
    listed = listed & " MAX_STIFFENER_SPACING"
    listed = listed & " MEMBER_CHECKS"
    listed = listed & " MEMBER_DESIGN"
    listed = listed & " MEMBER_FORCES"
    listed = listed & " MEMBER_NOTES"
    listed = listed & " MEMBER_UTILISATION"
    listed = listed & " MIN_WEB_THICKNESS"
    listed = listed & " PLATE_BEST_POSITION"
    listed = listed & " PLATE_BUCKLING"
    listed = listed & " PLATE_GAMMA_STAR"
    listed = listed & " PLATE_MODE"
    listed = listed & " POSTBUCKLING_FACTOR"
    listed = listed & " POSTBUCKLING_FIELD"
    listed = listed & " POSTBUCKLING_PATH"
    listed = listed & " POSTBUCKLING_SERVICE"
    listed = listed & " POSTBUCKLING_VULT"
    listed = listed & " ROCKEY_FLANGE_INERTIA"
    listed = listed & " ROCKEY_SERVICE_UTILISATION"
    listed = listed & " ROCKEY_SKALOUD_VULT"
    listed = listed & " SELBERG_VULT"
    listed = listed & " SHEAR_BUCKLING_K"
    listed = listed & " SHEAR_CRITICAL_STRESS"
    listed = listed & " WAGNER_VULT"
    listed = listed & " WEB_WELD"
    listed = listed & " WEB_WELD_SIZE"
    XlgFunctionNames = Split(Trim$(listed), " ")
End Function

Public Sub XlgDescribeFunctions()
    DescribeAASHTO_MN
    DescribeAASHTO_STIFFENER
    DescribeAASHTO_VCR
    DescribeAASHTO_VN
    DescribeAISC_MN
    DescribeAISC_RN
    DescribeAISC_STIFFENER
    DescribeAISC_VN
    DescribeALSULAMI_VULT
    DescribeBASLER_AASHTO_VULT
    DescribeBASLER_CORRECTED_VULT
    DescribeBASLER_MOMENT
    DescribeBASLER_SLENDERNESS_LIMIT
    DescribeBASLER_UTILISATION
    DescribeBASLER_VULT
    DescribeBEARING_STIFFENER
    DescribeBREDT_RIGIDITY
    DescribeBS8118_VULT
    DescribeCARDIFF_COEFFICIENTS
    DescribeCARDIFF_COMBINED_CURVE
    DescribeCARDIFF_COMBINED_MODE
    DescribeCARDIFF_MULT
    DescribeCARDIFF_UTILISATION
    DescribeCARDIFF_VULT
    DescribeCARDIFF_VULT_COMBINED
    DescribeCOLLAPSE_FIELD
    DescribeCOLLAPSE_FULT
    DescribeCOLLAPSE_PATH
    DescribeCOLLAPSE_VULT
    DescribeCONCENTRATED_LOAD
    DescribeCOOPER_VULT
    DescribeEN1993_BREATHING
    DescribeEN1993_END_POST
    DescribeEN1993_FRD
    DescribeEN1993_MBRD
    DescribeEN1993_STIFFENER
    DescribeEN1993_VBRD
    DescribeEN1999_VRD
    DescribeFATIGUE_DETAIL
    DescribeGIRDER_CHECKS
    DescribeGIRDER_COMPARE
    DescribeGIRDER_NOTES
    DescribeGIRDER_STEPS
    DescribeGIRDER_UTILISATION
    DescribeHOGLUND_RHO
    DescribeHOGLUND_RHO_THEORY
    DescribeHOGLUND_VULT
    DescribeINTERACTION_CURVE
    DescribeINTERACTION_POINT
    DescribeJUNCTION_STRESS
    DescribeLEE_YOO_VULT
    DescribeMAI_STIFFENER_INERTIA
    DescribeMAI_STIFFENER_UTILISATION
    DescribeMAI_STIFFENER_WIDTH
    DescribeMAI_VULT
    DescribeMAX_STIFFENER_SPACING
    DescribeMEMBER_CHECKS
    DescribeMEMBER_DESIGN
    DescribeMEMBER_FORCES
    DescribeMEMBER_NOTES
    DescribeMEMBER_UTILISATION
    DescribeMIN_WEB_THICKNESS
    DescribePLATE_BEST_POSITION
    DescribePLATE_BUCKLING
    DescribePLATE_GAMMA_STAR
    DescribePLATE_MODE
    DescribePOSTBUCKLING_FACTOR
    DescribePOSTBUCKLING_FIELD
    DescribePOSTBUCKLING_PATH
    DescribePOSTBUCKLING_SERVICE
    DescribePOSTBUCKLING_VULT
    DescribeROCKEY_FLANGE_INERTIA
    DescribeROCKEY_SERVICE_UTILISATION
    DescribeROCKEY_SKALOUD_VULT
    DescribeSELBERG_VULT
    DescribeSHEAR_BUCKLING_K
    DescribeSHEAR_CRITICAL_STRESS
    DescribeWAGNER_VULT
    DescribeWEB_WELD
    DescribeWEB_WELD_SIZE
End Sub

Private Sub Describe(ByVal functionName As String, ByVal summary As String, ByVal texts As Variant)
    Application.MacroOptions Macro:="'" & ThisWorkbook.Name & "'!" & functionName, _
        Description:=summary, Category:="xlgirder", ArgumentDescriptions:=texts
End Sub

Private Sub DescribeAASHTO_MN()
    Dim texts(0 To 9) As String
    texts(0) = "Length between lateral restraints (0 if continuously restrained), mm (US: in). Blank: taken as restrained, and lateral buckling is not checked."
    texts(1) = "Panel length, clear between stiffeners, mm (US: in). Blank: no intermediate stiffeners."
    texts(2) = "Web depth, clear between flanges, mm (US: in)."
    texts(3) = "Web thickness, mm (US: in)."
    texts(4) = "Flange width (compression flange), mm (US: in)."
    texts(5) = "Flange thickness (compression flange), mm (US: in)."
    texts(6) = "Web yield or proof stress, MPa (US: ksi)."
    texts(7) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(8) = "Modulus of elasticity, MPa (US: ksi). Default: 199948 MPa."
    texts(9) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, y1, y2, y3, y4, long_h, long_t, long_sides, fys, long_fy, Cb, units"
    Describe "AASHTO_MN", "Nominal flexural resistance of a non-composite I-girder by AASHTO LRFD 6.10.8, in kNm, with Rh and Rb and no " & ChrW(966) & ": the least of both flanges' limits. A blank Lb means fully restrained. Option: Cb.", texts
End Sub

Private Sub DescribeAASHTO_STIFFENER()
    Dim texts(0 To 11) As String
    texts(0) = "Design shear force (sign ignored), kN (US: kip)."
    texts(1) = "Outstand of a flat transverse stiffener, mm (US: in)."
    texts(2) = "Thickness of the stiffener, mm (US: in)."
    texts(3) = "Panel length, clear between stiffeners, mm (US: in). Blank: no intermediate stiffeners."
    texts(4) = "Web depth, clear between flanges, mm (US: in)."
    texts(5) = "Web thickness, mm (US: in)."
    texts(6) = "Flange width (compression flange), mm (US: in)."
    texts(7) = "Flange thickness (compression flange), mm (US: in)."
    texts(8) = "Web yield or proof stress, MPa (US: ksi)."
    texts(9) = "Flange yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(10) = "Modulus of elasticity, MPa (US: ksi). Default: 199948 MPa."
    texts(11) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, y1, y2, y3, y4, long_h, long_t, long_sides, fys, long_fy, n_sl, panel, phi_v, stiffener, units"
    Describe "AASHTO_STIFFENER", "Utilisation of a flat transverse stiffener beside a panel with design shear V, by AASHTO: the worst of its rules. 1 is the limit. Check it for the panel on each side.", texts
End Sub

Private Sub DescribeAASHTO_VCR()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in). Blank: no intermediate stiffeners."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in). Not used here: may be blank."
    texts(4) = "Flange thickness (compression flange), mm (US: in). Not used here: may be blank."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 199948 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: panel, y1, y2, y3, y4, long_h, long_t, long_sides, n_sl, units"
    Describe "AASHTO_VCR", "Shear buckling resistance of a web by AASHTO LRFD, in kN, with no " & ChrW(966) & ": the limit on the shear during construction (6.10.3.3) and on the permanent plus Fatigue I shear (6.10.5.3).", texts
End Sub

Private Sub DescribeAASHTO_VN()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in). Blank: no intermediate stiffeners."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in)."
    texts(4) = "Flange thickness (compression flange), mm (US: in)."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 199948 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, y1, y2, y3, y4, long_h, long_t, long_sides, long_fy, n_sl, panel, units"
    Describe "AASHTO_VN", "Nominal shear resistance of a web by AASHTO LRFD 6.10.9, in kN, with no " & ChrW(966) & ". A tension field needs the option panel=interior.", texts
End Sub

Private Sub DescribeAISC_MN()
    Dim texts(0 To 9) As String
    texts(0) = "Length between lateral restraints (0 if continuously restrained), mm (US: in). Blank: taken as restrained, and lateral buckling is not checked."
    texts(1) = "Panel length, clear between stiffeners, mm (US: in). Blank: no intermediate stiffeners. Not used here: may be blank."
    texts(2) = "Web depth, clear between flanges, mm (US: in)."
    texts(3) = "Web thickness, mm (US: in)."
    texts(4) = "Flange width (compression flange), mm (US: in)."
    texts(5) = "Flange thickness (compression flange), mm (US: in)."
    texts(6) = "Web yield or proof stress, MPa (US: ksi)."
    texts(7) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(8) = "Modulus of elasticity, MPa (US: ksi). Default: 199948 MPa."
    texts(9) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, Cb, units"
    Describe "AISC_MN", "Nominal flexural strength of a welded I-girder by AISC 360-22 F4 or F5, in kNm, with no " & ChrW(966) & " or " & ChrW(937) & ": the least of yielding, local and lateral buckling. A blank Lb means fully restrained. Option: Cb.", texts
End Sub

Private Sub DescribeAISC_RN()
    Dim texts(0 To 9) As String
    texts(0) = "Length of stiff bearing, mm (US: in)."
    texts(1) = "Panel length, clear between stiffeners, mm (US: in). Blank: no intermediate stiffeners. Not used here: may be blank."
    texts(2) = "Web depth, clear between flanges, mm (US: in)."
    texts(3) = "Web thickness, mm (US: in)."
    texts(4) = "Flange width (compression flange), mm (US: in). Not used here: may be blank."
    texts(5) = "Flange thickness (compression flange), mm (US: in)."
    texts(6) = "Web yield or proof stress, MPa (US: ksi)."
    texts(7) = "Flange yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(8) = "Modulus of elasticity, MPa (US: ksi). Default: 199948 MPa."
    texts(9) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: tf_t, place, loaded_flange, weld, units"
    Describe "AISC_RN", "Nominal strength of an unstiffened web under a force on a bearing of length lb, in kN, with no " & ChrW(966) & " or " & ChrW(937) & ": the lesser of AISC 360-22 J10.2 and J10.3, or AASHTO D6.5. Their factors differ: see CONCENTRATED_LOAD.", texts
End Sub

Private Sub DescribeAISC_STIFFENER()
    Dim texts(0 To 11) As String
    texts(0) = "Design shear force (sign ignored), kN (US: kip)."
    texts(1) = "Outstand of a flat transverse stiffener, mm (US: in)."
    texts(2) = "Thickness of the stiffener, mm (US: in)."
    texts(3) = "Panel length, clear between stiffeners, mm (US: in). Blank: no intermediate stiffeners."
    texts(4) = "Web depth, clear between flanges, mm (US: in)."
    texts(5) = "Web thickness, mm (US: in)."
    texts(6) = "Flange width (compression flange), mm (US: in)."
    texts(7) = "Flange thickness (compression flange), mm (US: in)."
    texts(8) = "Web yield or proof stress, MPa (US: ksi)."
    texts(9) = "Flange yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(10) = "Modulus of elasticity, MPa (US: ksi). Default: 199948 MPa."
    texts(11) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, panel, design, fys, stiffener, units"
    Describe "AISC_STIFFENER", "Utilisation of a flat transverse stiffener beside a panel with design shear V, by AISC 360-22: the worst of its rules. 1 is the limit. Check it for the panel on each side.", texts
End Sub

Private Sub DescribeAISC_VN()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in). Blank: no intermediate stiffeners."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in)."
    texts(4) = "Flange thickness (compression flange), mm (US: in)."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 199948 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, panel, units"
    Describe "AISC_VN", "Nominal shear strength of a welded I-girder by AISC 360-22 G2.1 and G2.2, in kN, with no " & ChrW(966) & " or " & ChrW(937) & ". A tension field needs the option panel=interior.", texts
End Sub

Private Sub DescribeALSULAMI_VULT()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in)."
    texts(4) = "Flange thickness (compression flange), mm (US: in)."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 70000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, nu, series, units"
    Describe "ALSULAMI_VULT", "Shear resistance of a welded aluminium web panel by Alsulami and Elamary, in kN. It includes their factor for welding, 1.2 or 1.1 by series, which leaves little margin on the tests.", texts
End Sub

Private Sub DescribeBASLER_AASHTO_VULT()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in). Blank: allowed only without a moment. Not used here: may be blank."
    texts(4) = "Flange thickness (compression flange), mm (US: in). Blank: allowed only without a moment. Not used here: may be blank."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi). Blank: allowed only without a moment. Not used here: may be blank."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: units"
    Describe "BASLER_AASHTO_VULT", "Ultimate shear of a web panel without bending, by AASHTO's form of Basler's equation, in kN. It has none of the code's conditions, and no safety factor.", texts
End Sub

Private Sub DescribeBASLER_CORRECTED_VULT()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in). Blank: allowed only without a moment. Not used here: may be blank."
    texts(4) = "Flange thickness (compression flange), mm (US: in). Blank: allowed only without a moment. Not used here: may be blank."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi). Blank: allowed only without a moment. Not used here: may be blank."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: nu, kappa, units"
    Describe "BASLER_CORRECTED_VULT", "Ultimate shear of a web panel by Basler's model as Selberg corrects it, in kN. The flanges anchor nothing. No safety factor.", texts
End Sub

Private Sub DescribeBASLER_MOMENT()
    Dim texts(0 To 9) As String
    texts(0) = "Design shear force (sign ignored), kN (US: kip)."
    texts(1) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(2) = "Web depth, clear between flanges, mm (US: in)."
    texts(3) = "Web thickness, mm (US: in)."
    texts(4) = "Flange width (compression flange), mm (US: in)."
    texts(5) = "Flange thickness (compression flange), mm (US: in)."
    texts(6) = "Web yield or proof stress, MPa (US: ksi)."
    texts(7) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(8) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(9) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, nu, Lb, Mcr, units"
    Describe "BASLER_MOMENT", "The moment that can act with the shear V, by Basler's interaction, in kNm. No safety factor.", texts
End Sub

Private Sub DescribeBASLER_SLENDERNESS_LIMIT()
    Dim texts(0 To 2) As String
    texts(0) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(1) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(2) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: residual, units"
    Describe "BASLER_SLENDERNESS_LIMIT", "The greatest hw/tw at which the web still holds the compression flange, by Basler and Th" & ChrW(252) & "rlimann.", texts
End Sub

Private Sub DescribeBASLER_UTILISATION()
    Dim texts(0 To 10) As String
    texts(0) = "Design shear force (sign ignored), kN (US: kip)."
    texts(1) = "Design bending moment (sign ignored), kNm (US: kip-ft)."
    texts(2) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(3) = "Web depth, clear between flanges, mm (US: in)."
    texts(4) = "Web thickness, mm (US: in)."
    texts(5) = "Flange width (compression flange), mm (US: in)."
    texts(6) = "Flange thickness (compression flange), mm (US: in)."
    texts(7) = "Web yield or proof stress, MPa (US: ksi)."
    texts(8) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(9) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(10) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, nu, Lb, Mcr, gamma_m, units"
    Describe "BASLER_UTILISATION", "Utilisation under shear and moment growing in proportion, by Basler's interaction. 1 is collapse: there is no safety factor unless the option gamma_m is given.", texts
End Sub

Private Sub DescribeBASLER_VULT()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in). Not used here: may be blank."
    texts(4) = "Flange thickness (compression flange), mm (US: in). Not used here: may be blank."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: nu, units"
    Describe "BASLER_VULT", "Ultimate shear of a web panel without bending, by Basler's original equation, in kN. No safety factor.", texts
End Sub

Private Sub DescribeBEARING_STIFFENER()
    Dim texts(0 To 12) As String
    texts(0) = "A design code in quotes: ""en1993"", ""aisc"", ""aashto""."
    texts(1) = "Design load or reaction (sign ignored), kN (US: kip)."
    texts(2) = "Outstand of a flat transverse stiffener, mm (US: in)."
    texts(3) = "Thickness of the stiffener, mm (US: in)."
    texts(4) = "Panel length, clear between stiffeners, mm (US: in). Blank: no intermediate stiffeners."
    texts(5) = "Web depth, clear between flanges, mm (US: in)."
    texts(6) = "Web thickness, mm (US: in)."
    texts(7) = "Flange width (compression flange), mm (US: in)."
    texts(8) = "Flange thickness (compression flange), mm (US: in)."
    texts(9) = "Web yield or proof stress, MPa (US: ksi)."
    texts(10) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(11) = "Modulus of elasticity, MPa (US: ksi). Default: the method's own."
    texts(12) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, fys, clip, gamma_m0, V_Ed, a_field, place, y1, y2, y3, y4, long_h, long_t, long_sides, long_fy, factors, gamma_m1, overhang, K, units, design, fyf_t"
    Describe "BEARING_STIFFENER", "Utilisation of a pair of flat stiffeners under a design reaction or load R: end bearing net of the option clip, buckling as a column, and their outstand if it is too great. 1 is the limit.", texts
End Sub

Private Sub DescribeBREDT_RIGIDITY()
    Dim texts(0 To 8) As String
    texts(0) = "Area enclosed by the middle of the tube's walls, mm" & ChrW(178) & " (US: in" & ChrW(178) & ")."
    texts(1) = "Length round the tube of the walls of thickness t1, mm (US: in)."
    texts(2) = "Thickness of those walls, mm (US: in)."
    texts(3) = "Length round the tube of the walls of thickness t2, mm (US: in). Blank: no more walls."
    texts(4) = "Thickness of those walls, mm (US: in). Blank: no more walls."
    texts(5) = "Length round the tube of the walls of thickness t3, mm (US: in). Blank: no more walls."
    texts(6) = "Thickness of those walls, mm (US: in). Blank: no more walls."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: nu, distortion, units"
    Describe "BREDT_RIGIDITY", "Torsional rigidity G" & ChrW(183) & "J of a tubular flange or stiffener by Bredt, in kNm" & ChrW(178) & ". The walls may have up to three thicknesses. Distortion of the tube can take off 25%.", texts
End Sub

Private Sub DescribeBS8118_VULT()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in)."
    texts(4) = "Flange thickness (compression flange), mm (US: in)."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 70000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, nu, series, units"
    Describe "BS8118_VULT", "Shear resistance of a welded aluminium web panel by BS 8118, as Alsulami and Elamary give it, in kN. It includes softening and the code's factor of 1.2.", texts
End Sub

Private Sub DescribeCARDIFF_COEFFICIENTS()
    Dim texts(0 To 1) As String
    texts(0) = "Shear buckling stress over shear yield stress."
    texts(1) = "Aspect ratio of the panel, a/hw."
    Describe "CARDIFF_COEFFICIENTS", "The coefficients of the Cardiff design procedure, as the row {A, B, C, D} of Evans' Tables 2 to 5. tau_ratio is used as given, without the reduction of eq 25.", texts
End Sub

Private Sub DescribeCARDIFF_COMBINED_CURVE()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in)."
    texts(4) = "Flange thickness (compression flange), mm (US: in)."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, nu, h_sub, y1, y2, y3, y4, long_h, long_t, long_sides, tau_cr, Mpf, Mpf_t, Lb, Mcr, units"
    Describe "CARDIFF_COMBINED_CURVE", "The interaction curve of the Cardiff general solution, M being the greatest moment in the panel, as rows of {M, V} in kNm and kN, for a scatter chart. No safety factor.", texts
End Sub

Private Sub DescribeCARDIFF_COMBINED_MODE()
    Dim texts(0 To 9) As String
    texts(0) = "Moment over shear at mid-panel (sign ignored), m (US: ft)."
    texts(1) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(2) = "Web depth, clear between flanges, mm (US: in)."
    texts(3) = "Web thickness, mm (US: in)."
    texts(4) = "Flange width (compression flange), mm (US: in)."
    texts(5) = "Flange thickness (compression flange), mm (US: in)."
    texts(6) = "Web yield or proof stress, MPa (US: ksi)."
    texts(7) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(8) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(9) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, nu, h_sub, y1, y2, y3, y4, long_h, long_t, long_sides, tau_cr, Mpf, Mpf_t, Lb, Mcr, units"
    Describe "CARDIFF_COMBINED_MODE", "What governs CARDIFF_VULT_COMBINED: ""shear"", ""shear and bending"" or ""bending"".", texts
End Sub

Private Sub DescribeCARDIFF_MULT()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in). Not used here: may be blank."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in)."
    texts(4) = "Flange thickness (compression flange), mm (US: in)."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, Lb, Mcr, units"
    Describe "CARDIFF_MULT", "Ultimate moment of a girder without shear (point D), by Basler and Th" & ChrW(252) & "rlimann as the Cardiff method uses it, in kNm. No safety factor.", texts
End Sub

Private Sub DescribeCARDIFF_UTILISATION()
    Dim texts(0 To 10) As String
    texts(0) = "Design shear force (sign ignored), kN (US: kip)."
    texts(1) = "Design bending moment (sign ignored), kNm (US: kip-ft)."
    texts(2) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(3) = "Web depth, clear between flanges, mm (US: in)."
    texts(4) = "Web thickness, mm (US: in)."
    texts(5) = "Flange width (compression flange), mm (US: in)."
    texts(6) = "Flange thickness (compression flange), mm (US: in)."
    texts(7) = "Web yield or proof stress, MPa (US: ksi)."
    texts(8) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(9) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(10) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, theta, nu, h_sub, y1, y2, y3, y4, long_h, long_t, long_sides, tau_cr, Mpf, Mpf_t, ef, Lb, Mcr, gamma_m, units"
    Describe "CARDIFF_UTILISATION", "Utilisation under shear and moment growing in proportion, by the Cardiff design procedure. 1 is collapse: there is no safety factor unless the option gamma_m is given.", texts
End Sub

Private Sub DescribeCARDIFF_VULT()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in)."
    texts(4) = "Flange thickness (compression flange), mm (US: in)."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, theta, nu, h_sub, y1, y2, y3, y4, long_h, long_t, long_sides, tau_cr, Mpf, Mpf_t, ef, units"
    Describe "CARDIFF_VULT", "Ultimate shear of a web panel without bending, by the Cardiff method, in kN. No safety factor.", texts
End Sub

Private Sub DescribeCARDIFF_VULT_COMBINED()
    Dim texts(0 To 9) As String
    texts(0) = "Moment over shear at mid-panel (sign ignored), m (US: ft)."
    texts(1) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(2) = "Web depth, clear between flanges, mm (US: in)."
    texts(3) = "Web thickness, mm (US: in)."
    texts(4) = "Flange width (compression flange), mm (US: in)."
    texts(5) = "Flange thickness (compression flange), mm (US: in)."
    texts(6) = "Web yield or proof stress, MPa (US: ksi)."
    texts(7) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(8) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(9) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, nu, h_sub, y1, y2, y3, y4, long_h, long_t, long_sides, tau_cr, Mpf, Mpf_t, Lb, Mcr, units"
    Describe "CARDIFF_VULT_COMBINED", "Ultimate shear of a web panel at a given M/V at mid-panel, by the Cardiff general solution, in kN. CARDIFF_COMBINED_MODE says whether bending governs. No safety factor.", texts
End Sub

Private Sub DescribeCOLLAPSE_FIELD()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in)."
    texts(4) = "Flange thickness (compression flange), mm (US: in)."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, bt, tp, y1, y2, y3, y4, long_h, long_t, long_sides, fys, long_fy, residual, end_post, w0, hardening, nu, mesh, m_over_v, ss, load_restraint, m_over_f and more."
    Describe "COLLAPSE_FIELD", "A grid laid out like the web, at the load of COLLAPSE_VULT (with the option ss, COLLAPSE_FULT): the von Mises membrane stress in MPa, or by the option field a component, the yielded share or the deflection.", texts
End Sub

Private Sub DescribeCOLLAPSE_FULT()
    Dim texts(0 To 9) As String
    texts(0) = "Length of stiff bearing, mm (US: in)."
    texts(1) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(2) = "Web depth, clear between flanges, mm (US: in)."
    texts(3) = "Web thickness, mm (US: in)."
    texts(4) = "Flange width (compression flange), mm (US: in)."
    texts(5) = "Flange thickness (compression flange), mm (US: in)."
    texts(6) = "Web yield or proof stress, MPa (US: ksi)."
    texts(7) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(8) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(9) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: m_over_f, v_over_f, load_restraint, bf_t, tf_t, fyf_t, bt, tp, y1, y2, y3, y4, long_h, long_t, long_sides, fys, long_fy, residual, end_post, w0, hardening, nu, mesh, units"
    Describe "COLLAPSE_FULT", "Concentrated load at collapse of a steel panel, by elasto-plastic shell analysis, in kN. It acts at mid-length on the top flange, over a bearing of length ss. The panel is simply supported. No safety factor.", texts
End Sub

Private Sub DescribeCOLLAPSE_PATH()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in)."
    texts(4) = "Flange thickness (compression flange), mm (US: in)."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, bt, tp, y1, y2, y3, y4, long_h, long_t, long_sides, fys, long_fy, residual, end_post, w0, hardening, nu, mesh, m_over_v, ss, load_restraint, m_over_f and more."
    Describe "COLLAPSE_PATH", "The load-deflection curve of COLLAPSE_VULT, or of COLLAPSE_FULT if the option ss is given, as rows of {greatest deflection of the web in mm, shear or concentrated load in kN, greatest moment in kNm, deformation over that at yield}.", texts
End Sub

Private Sub DescribeCOLLAPSE_VULT()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in)."
    texts(4) = "Flange thickness (compression flange), mm (US: in)."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, bt, tp, y1, y2, y3, y4, long_h, long_t, long_sides, fys, long_fy, residual, end_post, w0, hardening, nu, mesh, m_over_v, units"
    Describe "COLLAPSE_VULT", "Shear at collapse of a steel panel with its flanges, by elasto-plastic shell analysis, in kN. It takes a few seconds. The ends are free in their plane unless end_post=rigid. No safety factor.", texts
End Sub

Private Sub DescribeCONCENTRATED_LOAD()
    Dim texts(0 To 12) As String
    texts(0) = "A design code in quotes: ""en1993"", ""aisc"", ""aashto""."
    texts(1) = "Design load or reaction (sign ignored), kN (US: kip)."
    texts(2) = "Design bending moment (sign ignored), kNm (US: kip-ft)."
    texts(3) = "Length of stiff bearing, mm (US: in)."
    texts(4) = "Panel length, clear between stiffeners, mm (US: in). Blank: no intermediate stiffeners."
    texts(5) = "Web depth, clear between flanges, mm (US: in)."
    texts(6) = "Web thickness, mm (US: in)."
    texts(7) = "Flange width (compression flange), mm (US: in)."
    texts(8) = "Flange thickness (compression flange), mm (US: in)."
    texts(9) = "Web yield or proof stress, MPa (US: ksi)."
    texts(10) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(11) = "Modulus of elasticity, MPa (US: ksi). Default: the method's own."
    texts(12) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, y1, y2, y3, y4, long_h, long_t, long_sides, fys, long_fy, loaded_flange, load_type, c, factors, gamma_m1, gamma_m0, V_Ed, units, place, weld, design and more."
    Describe "CONCENTRATED_LOAD", "Utilisation of an unstiffened web under a design force F on a bearing of length ss, where the design moment is M, with the code's factors. 1 is the limit. AISC's sidesway buckling needs the option Lb.", texts
End Sub

Private Sub DescribeCOOPER_VULT()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in). Blank: allowed only without a moment. Not used here: may be blank."
    texts(4) = "Flange thickness (compression flange), mm (US: in). Blank: allowed only without a moment. Not used here: may be blank."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi). Blank: allowed only without a moment. Not used here: may be blank."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: h_sub, h_sub2, h_sub3, y1, y2, y3, y4, long_h, long_t, long_sides, nu, units"
    Describe "COOPER_VULT", "Ultimate shear of a web panel with longitudinal stiffeners, by Cooper, in kN. Give the deepest sub-panel as the option h_sub, or flats by y1, long_h and long_t. No safety factor.", texts
End Sub

Private Sub DescribeEN1993_BREATHING()
    Dim texts(0 To 10) As String
    texts(0) = "Shear, frequent combination, kN (US: kip)."
    texts(1) = "Moment, frequent combination, kNm (US: kip-ft)."
    texts(2) = "Panel length, clear between stiffeners, mm (US: in). Blank: no intermediate stiffeners."
    texts(3) = "Web depth, clear between flanges, mm (US: in)."
    texts(4) = "Web thickness, mm (US: in)."
    texts(5) = "Flange width (compression flange), mm (US: in)."
    texts(6) = "Flange thickness (compression flange), mm (US: in)."
    texts(7) = "Web yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(8) = "Flange yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(9) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa. Not used here: may be blank."
    texts(10) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, units"
    Describe "EN1993_BREATHING", "Utilisation for web breathing under the frequent shear V and moment M, by EN 1993-2 7.4(3). 1 is the limit. It is worked out even for a web so stocky that 7.4(2) asks for no check.", texts
End Sub

Private Sub DescribeEN1993_END_POST()
    Dim texts(0 To 9) As String
    texts(0) = "End post: spacing of its two pairs of plates, mm (US: in)."
    texts(1) = "Panel length, clear between stiffeners, mm (US: in). Blank: no intermediate stiffeners. Not used here: may be blank."
    texts(2) = "Web depth, clear between flanges, mm (US: in)."
    texts(3) = "Web thickness, mm (US: in)."
    texts(4) = "Flange width (compression flange), mm (US: in). Not used here: may be blank."
    texts(5) = "Flange thickness (compression flange), mm (US: in). Not used here: may be blank."
    texts(6) = "Web yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(7) = "Flange yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(8) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa. Not used here: may be blank."
    texts(9) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: units"
    Describe "EN1993_END_POST", "Least area, in mm" & ChrW(178) & ", of each of the two pairs of plates of a rigid end post, by EN 1993-1-5 9.3.1. An error if they are not more than 0.1" & ChrW(183) & "hw apart.", texts
End Sub

Private Sub DescribeEN1993_FRD()
    Dim texts(0 To 9) As String
    texts(0) = "Length of stiff bearing, mm (US: in)."
    texts(1) = "Panel length, clear between stiffeners, mm (US: in). Blank: no intermediate stiffeners."
    texts(2) = "Web depth, clear between flanges, mm (US: in)."
    texts(3) = "Web thickness, mm (US: in)."
    texts(4) = "Flange width (compression flange), mm (US: in)."
    texts(5) = "Flange thickness (compression flange), mm (US: in)."
    texts(6) = "Web yield or proof stress, MPa (US: ksi)."
    texts(7) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(8) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(9) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, y1, y2, y3, y4, long_h, long_t, long_sides, fys, long_fy, loaded_flange, load_type, c, factors, gamma_m1, units"
    Describe "EN1993_FRD", "Design resistance of an unstiffened web to a force on a bearing of length ss, by EN 1993-1-5 section 6, in kN, with " & ChrW(947) & "M1. The 7.2 interaction with bending needs CONCENTRATED_LOAD.", texts
End Sub

Private Sub DescribeEN1993_MBRD()
    Dim texts(0 To 9) As String
    texts(0) = "Length between lateral restraints (0 if continuously restrained), mm (US: in). Blank: taken as restrained, and lateral buckling is not checked."
    texts(1) = "Panel length, clear between stiffeners, mm (US: in). Blank: no intermediate stiffeners."
    texts(2) = "Web depth, clear between flanges, mm (US: in)."
    texts(3) = "Web thickness, mm (US: in)."
    texts(4) = "Flange width (compression flange), mm (US: in)."
    texts(5) = "Flange thickness (compression flange), mm (US: in)."
    texts(6) = "Web yield or proof stress, MPa (US: ksi)."
    texts(7) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(8) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(9) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, factors, gamma_m1, y1, y2, y3, y4, long_h, long_t, long_sides, fys, long_fy, gamma_m0, zg, C2, C1, C3, units"
    Describe "EN1993_MBRD", "Design lateral-torsional buckling resistance of a welded I-girder by EN 1993-1-1 6.3.2.2, in kNm, with " & ChrW(947) & "M1. A blank Lb means fully restrained. Options: C1, the load's height zg, and unequal flanges.", texts
End Sub

Private Sub DescribeEN1993_STIFFENER()
    Dim texts(0 To 11) As String
    texts(0) = "Design shear force (sign ignored), kN (US: kip)."
    texts(1) = "Outstand of a flat transverse stiffener, mm (US: in)."
    texts(2) = "Thickness of the stiffener, mm (US: in)."
    texts(3) = "Panel length, clear between stiffeners, mm (US: in). Blank: no intermediate stiffeners."
    texts(4) = "Web depth, clear between flanges, mm (US: in)."
    texts(5) = "Web thickness, mm (US: in)."
    texts(6) = "Flange width (compression flange), mm (US: in). Not used here: may be blank."
    texts(7) = "Flange thickness (compression flange), mm (US: in). Not used here: may be blank."
    texts(8) = "Web yield or proof stress, MPa (US: ksi)."
    texts(9) = "Flange yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(10) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(11) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: factors, gamma_m1, y1, y2, y3, y4, long_h, long_t, long_sides, fys, long_fy, Isl, n_sl, h_sub, stiffener, units"
    Describe "EN1993_STIFFENER", "Utilisation of a flat transverse stiffener beside a panel with design shear V, by EN 1993-1-5: the worst of its rules. 1 is the limit. Check it for the panel on each side.", texts
End Sub

Private Sub DescribeEN1993_VBRD()
    Dim texts(0 To 9) As String
    texts(0) = "Design bending moment (sign ignored), kNm (US: kip-ft)."
    texts(1) = "Panel length, clear between stiffeners, mm (US: in). Blank: no intermediate stiffeners."
    texts(2) = "Web depth, clear between flanges, mm (US: in)."
    texts(3) = "Web thickness, mm (US: in)."
    texts(4) = "Flange width (compression flange), mm (US: in)."
    texts(5) = "Flange thickness (compression flange), mm (US: in)."
    texts(6) = "Web yield or proof stress, MPa (US: ksi)."
    texts(7) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(8) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(9) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, factors, gamma_m1, y1, y2, y3, y4, long_h, long_t, long_sides, fys, long_fy, gamma_m0, Isl, n_sl, h_sub, eta, end_post, panel, M_panel, units"
    Describe "EN1993_VBRD", "Design shear buckling resistance of a web and its flanges under a design moment M, by EN 1993-1-5 section 5, in kN, with " & ChrW(947) & "M1. Yielding with " & ChrW(947) & "M0, bending and the 7.1 interaction need GIRDER_UTILISATION.", texts
End Sub

Private Sub DescribeEN1999_VRD()
    Dim texts(0 To 9) As String
    texts(0) = "Design bending moment (sign ignored), kNm (US: kip-ft)."
    texts(1) = "Panel length, clear between stiffeners, mm (US: in). Blank: no intermediate stiffeners."
    texts(2) = "Web depth, clear between flanges, mm (US: in)."
    texts(3) = "Web thickness, mm (US: in)."
    texts(4) = "Flange width (compression flange), mm (US: in)."
    texts(5) = "Flange thickness (compression flange), mm (US: in)."
    texts(6) = "Web yield or proof stress, MPa (US: ksi)."
    texts(7) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(8) = "Modulus of elasticity, MPa (US: ksi). Default: 70000 MPa."
    texts(9) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, gamma_m1, alloy, fo_haz, welded, buckling_class, fu_haz, gamma_mw, fu, end_post, panel, units"
    Describe "EN1999_VRD", "Design shear resistance of an aluminium web and its flanges under a design moment M, by EN 1999-1-1, in kN, with softening beside welds: give the option alloy. Bending and its interactions need GIRDER_UTILISATION.", texts
End Sub

Private Sub DescribeFATIGUE_DETAIL()
    Dim texts(0 To 4) As String
    texts(0) = "A design code in quotes: ""en1993"", ""aisc"", ""aashto""."
    texts(1) = "The detail's category: a number such as 80 for en1993, or a letter in quotes such as ""C""."
    texts(2) = "Nominal stress range, with no load factor, MPa (US: ksi)."
    texts(3) = "Cycles of " & ChrW(916) & ChrW(963) & " in the design life."
    texts(4) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: stress, range2, cycles2, range3, cycles3, range4, cycles4, t_splice, gamma_mf, gamma_ff, other_damage, fy, units, peak, fatigue_life"
    Describe "FATIGUE_DETAIL", "Utilisation of one detail in fatigue, under the given cycles of a stress range with no load factor. It is a ratio of stresses, and 1 is the limit. By EN 1993-1-9 its cube is the damage, or its fifth power for shear.", texts
End Sub

Private Sub DescribeGIRDER_CHECKS()
    Dim texts(0 To 11) As String
    texts(0) = "A method in quotes, such as ""en1993"", ""aisc"" or ""cardiff""."
    texts(1) = "Design shear force (sign ignored), kN (US: kip)."
    texts(2) = "Design bending moment (sign ignored), kNm (US: kip-ft)."
    texts(3) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(4) = "Web depth, clear between flanges, mm (US: in)."
    texts(5) = "Web thickness, mm (US: in)."
    texts(6) = "Flange width (compression flange), mm (US: in)."
    texts(7) = "Flange thickness (compression flange), mm (US: in)."
    texts(8) = "Web yield or proof stress, MPa (US: ksi)."
    texts(9) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(10) = "Modulus of elasticity, MPa (US: ksi). Default: the method's own."
    texts(11) = "Optional. Any other input of the method's calc sheet, and units."
    Describe "GIRDER_CHECKS", "One panel's verdict under design shear V and moment M as a table: each check with its demand, resistance, utilisation and clause, or why it was not done. The first row under the headings is the verdict.", texts
End Sub

Private Sub DescribeGIRDER_COMPARE()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in)."
    texts(4) = "Flange thickness (compression flange), mm (US: in)."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Blank: each method's own default."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: material, bf_t, tf_t, fyf_t, theta, nu, h_sub, y1, y2, y3, y4, long_h, long_t, long_sides, tau_cr, Mpf, Mpf_t, ef, fys, long_fy, n_sl, panel, phi_v, design, series, Lb and more."
    Describe "GIRDER_COMPARE", "Every hand method and code for one panel, as a table: its ultimate shear in kN without bending or safety factor, and whether the panel is in its range. An option goes to each method that has it.", texts
End Sub

Private Sub DescribeGIRDER_NOTES()
    Dim texts(0 To 9) As String
    texts(0) = "A method, such as ""cardiff"" or ""hoglund"", or the name of a panel function, such as ""CARDIFF_UTILISATION"". A method stands for its strength function, or for its whole check if the options give V_Ed or M_Ed."
    texts(1) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(2) = "Web depth, clear between flanges, mm (US: in)."
    texts(3) = "Web thickness, mm (US: in)."
    texts(4) = "Flange width (compression flange), mm (US: in)."
    texts(5) = "Flange thickness (compression flange), mm (US: in)."
    texts(6) = "Web yield or proof stress, MPa (US: ksi)."
    texts(7) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(8) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(9) = "Optional. The named function's options, and any argument that comes before the panel's, as in V=500."
    Describe "GIRDER_NOTES", "Why a panel function gives an error, and where the panel is outside the method's range. One note a row.", texts
End Sub

Private Sub DescribeGIRDER_STEPS()
    Dim texts(0 To 9) As String
    texts(0) = "A method, such as ""cardiff"" or ""hoglund"", or the name of a panel function, such as ""CARDIFF_UTILISATION"". A method stands for its strength function, or for its whole check if the options give V_Ed or M_Ed."
    texts(1) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(2) = "Web depth, clear between flanges, mm (US: in)."
    texts(3) = "Web thickness, mm (US: in)."
    texts(4) = "Flange width (compression flange), mm (US: in)."
    texts(5) = "Flange thickness (compression flange), mm (US: in)."
    texts(6) = "Web yield or proof stress, MPa (US: ksi)."
    texts(7) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(8) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(9) = "Optional. The named function's options, and any argument that comes before the panel's, as in V=500."
    Describe "GIRDER_STEPS", "The working for one panel as a table: description, symbol, equation, value, unit and source.", texts
End Sub

Private Sub DescribeGIRDER_UTILISATION()
    Dim texts(0 To 11) As String
    texts(0) = "A method in quotes, such as ""en1993"", ""aisc"" or ""cardiff""."
    texts(1) = "Design shear force (sign ignored), kN (US: kip)."
    texts(2) = "Design bending moment (sign ignored), kNm (US: kip-ft)."
    texts(3) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(4) = "Web depth, clear between flanges, mm (US: in)."
    texts(5) = "Web thickness, mm (US: in)."
    texts(6) = "Flange width (compression flange), mm (US: in)."
    texts(7) = "Flange thickness (compression flange), mm (US: in)."
    texts(8) = "Web yield or proof stress, MPa (US: ksi)."
    texts(9) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(10) = "Modulus of elasticity, MPa (US: ksi). Default: the method's own."
    texts(11) = "Optional. Any other input of the method's calc sheet, and units."
    Describe "GIRDER_UTILISATION", "Utilisation under design shear V and moment M by any method's whole check, with its factors as on its calc sheet. 1 is the limit. GIRDER_CHECKS lists what it covers.", texts
End Sub

Private Sub DescribeHOGLUND_RHO()
    Dim texts(0 To 3) As String
    texts(0) = "Web slenderness " & ChrW(8730) & "(" & ChrW(964) & "y/" & ChrW(964) & "cr)."
    texts(1) = "End post: non-rigid, rigid. Default: non-rigid."
    texts(2) = "Material: steel, aluminium. Default: steel."
    texts(3) = "Upper limit of " & ChrW(961) & " (the Eurocodes' " & ChrW(951) & " divided by " & ChrW(8730) & "3). Blank: 0.7 for steel (give 0.6 above S355), 0.6 for aluminium."
    Describe "HOGLUND_RHO", "H" & ChrW(246) & "glund's reduction factor " & ChrW(961) & " for shear buckling. The web carries " & ChrW(961) & ChrW(183) & "fyw" & ChrW(183) & "hw" & ChrW(183) & "tw, with no " & ChrW(8730) & "3.", texts
End Sub

Private Sub DescribeHOGLUND_RHO_THEORY()
    Dim texts(0 To 0) As String
    texts(0) = "Web slenderness " & ChrW(8730) & "(" & ChrW(964) & "y/" & ChrW(964) & "cr)."
    Describe "HOGLUND_RHO_THEORY", "The theoretical " & ChrW(961) & " of a perfect web in a rotated stress field, on the scale of HOGLUND_RHO. Not for design.", texts
End Sub

Private Sub DescribeHOGLUND_VULT()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in)."
    texts(4) = "Flange thickness (compression flange), mm (US: in)."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Blank: 210000 MPa (30458 ksi) for steel, a third of it for aluminium."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: end_post, material, flange_modulus, fu, bf_t, tf_t, fyf_t, nu, tau_cr, units"
    Describe "HOGLUND_VULT", "Ultimate shear of a web panel without bending, by H" & ChrW(246) & "glund's rotated stress field, in kN. No safety factor.", texts
End Sub

Private Sub DescribeINTERACTION_CURVE()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in)."
    texts(4) = "Flange thickness (compression flange), mm (US: in)."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, theta, nu, h_sub, y1, y2, y3, y4, long_h, long_t, long_sides, tau_cr, Mpf, Mpf_t, ef, Lb, Mcr, units"
    Describe "INTERACTION_CURVE", "The Cardiff interaction diagram from S to D, as rows of {M, V} in kNm and kN, for a scatter chart. No safety factor.", texts
End Sub

Private Sub DescribeINTERACTION_POINT()
    Dim texts(0 To 9) As String
    texts(0) = "Point of the diagram: S, S', C, B, D."
    texts(1) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(2) = "Web depth, clear between flanges, mm (US: in)."
    texts(3) = "Web thickness, mm (US: in)."
    texts(4) = "Flange width (compression flange), mm (US: in)."
    texts(5) = "Flange thickness (compression flange), mm (US: in)."
    texts(6) = "Web yield or proof stress, MPa (US: ksi)."
    texts(7) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(8) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(9) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: value, bf_t, tf_t, fyf_t, theta, nu, h_sub, y1, y2, y3, y4, long_h, long_t, long_sides, tau_cr, Mpf, Mpf_t, ef, Lb, Mcr, units"
    Describe "INTERACTION_POINT", "A point of the Cardiff interaction diagram, as the row {M, V} in kNm and kN. No safety factor.", texts
End Sub

Private Sub DescribeJUNCTION_STRESS()
    Dim texts(0 To 10) As String
    texts(0) = "Shear force (sign ignored), kN (US: kip)."
    texts(1) = "Bending moment (sign ignored), kNm (US: kip-ft)."
    texts(2) = "Panel length, clear between stiffeners, mm (US: in). Not used here: may be blank."
    texts(3) = "Web depth, clear between flanges, mm (US: in)."
    texts(4) = "Web thickness, mm (US: in)."
    texts(5) = "Flange width (compression flange), mm (US: in)."
    texts(6) = "Flange thickness (compression flange), mm (US: in)."
    texts(7) = "Web yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(8) = "Flange yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(9) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa. Not used here: may be blank."
    texts(10) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: criterion, bf_t, tf_t, units"
    Describe "JUNCTION_STRESS", "Elastic equivalent stress in the web where it meets a flange, by von Mises or Tresca, in MPa. The greater of the two junctions.", texts
End Sub

Private Sub DescribeLEE_YOO_VULT()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in). Blank: allowed only without a moment. Not used here: may be blank."
    texts(4) = "Flange thickness (compression flange), mm (US: in)."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi). Blank: allowed only without a moment. Not used here: may be blank."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: tf_t, Rd, units"
    Describe "LEE_YOO_VULT", "Ultimate shear of a web panel without bending, by Lee and Yoo, in kN. Rd=1 leaves out their reduction for distortion. Unsafe for long panels. No safety factor.", texts
End Sub

Private Sub DescribeMAI_STIFFENER_INERTIA()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in). Not used here: may be blank."
    texts(4) = "Flange thickness (compression flange), mm (US: in). Not used here: may be blank."
    texts(5) = "Web yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa. Not used here: may be blank."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: units"
    Describe "MAI_STIFFENER_INERTIA", "Least second moment of area of a transverse stiffener, a" & ChrW(183) & "tw" & ChrW(179) & ChrW(183) & "J, in mm" & ChrW(8308) & ". Above hw/tw = 120, Mai found that such a stiffener does not develop the panel's full strength.", texts
End Sub

Private Sub DescribeMAI_STIFFENER_UTILISATION()
    Dim texts(0 To 10) As String
    texts(0) = "Outstand of a flat transverse stiffener, mm (US: in)."
    texts(1) = "Thickness of the stiffener, mm (US: in)."
    texts(2) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(3) = "Web depth, clear between flanges, mm (US: in)."
    texts(4) = "Web thickness, mm (US: in)."
    texts(5) = "Flange width (compression flange), mm (US: in). Not used here: may be blank."
    texts(6) = "Flange thickness (compression flange), mm (US: in). Not used here: may be blank."
    texts(7) = "Web yield or proof stress, MPa (US: ksi)."
    texts(8) = "Flange yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(9) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(10) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: fys, units"
    Describe "MAI_STIFFENER_UTILISATION", "A flat stiffener on one side of the web, against Mai's eqs 1 and 2, as the row {inertia, width}. 1 is the limit. Above hw/tw = 120, one that only just passes may not develop the full strength.", texts
End Sub

Private Sub DescribeMAI_STIFFENER_WIDTH()
    Dim texts(0 To 3) As String
    texts(0) = "Thickness of the stiffener, mm (US: in)."
    texts(1) = "Yield stress of the stiffener, MPa (US: ksi)."
    texts(2) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(3) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: units"
    Describe "MAI_STIFFENER_WIDTH", "Greatest width of a flat transverse stiffener, 0.48" & ChrW(183) & "tp" & ChrW(183) & ChrW(8730) & "(E/fys), in mm.", texts
End Sub

Private Sub DescribeMAI_VULT()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in). Blank: allowed only without a moment. Not used here: may be blank."
    texts(4) = "Flange thickness (compression flange), mm (US: in)."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi). Blank: allowed only without a moment. Not used here: may be blank."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: tf_t, units"
    Describe "MAI_VULT", "Ultimate shear of a web panel without bending, by Mai's formula, in kN. No safety factor.", texts
End Sub

Private Sub DescribeMAX_STIFFENER_SPACING()
    Dim texts(0 To 11) As String
    texts(0) = "A method in quotes, such as ""en1993"", ""aisc"" or ""cardiff""."
    texts(1) = "Design shear force (sign ignored), kN (US: kip)."
    texts(2) = "Design bending moment (sign ignored), kNm (US: kip-ft)."
    texts(3) = "Not used: this is the answer. May be blank."
    texts(4) = "Web depth, clear between flanges, mm (US: in)."
    texts(5) = "Web thickness, mm (US: in)."
    texts(6) = "Flange width (compression flange), mm (US: in)."
    texts(7) = "Flange thickness (compression flange), mm (US: in)."
    texts(8) = "Web yield or proof stress, MPa (US: ksi)."
    texts(9) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(10) = "Modulus of elasticity, MPa (US: ksi). Default: the method's own."
    texts(11) = "Optional. Any other input of the method's calc sheet, and units, step and limit."
    Describe "MAX_STIFFENER_SPACING", "The greatest stiffener spacing, in mm and rounded down, that passes under design shear V and moment M, with the method's factors as on its calc sheet. An error if there is none.", texts
End Sub

Private Sub DescribeMEMBER_CHECKS()
    Dim texts(0 To 0) As String
    texts(0) = "The range that describes the girder: the tables Setup, Supports, Sections, Restraints, Stiffeners and Loads, one under another, each below its title."
    Describe "MEMBER_CHECKS", "A whole girder's checks as a table, with the place, combination, demand, resistance and clause of each. The verdict comes first, then each check at its worst place, and then the other places.", texts
End Sub

Private Sub DescribeMEMBER_DESIGN()
    Dim texts(0 To 0) As String
    texts(0) = "The range that describes the girder: the tables Setup, Supports, Sections, Restraints, Stiffeners and Loads, one under another, each below its title."
    Describe "MEMBER_DESIGN", "A whole girder's block, with the lightest plates, stiffeners and welds that pass in place of each auto. It is an error if nothing in the stock passes, and MEMBER_NOTES then says why.", texts
End Sub

Private Sub DescribeMEMBER_FORCES()
    Dim texts(0 To 1) As String
    texts(0) = "The range that describes the girder: the tables Setup, Supports, Sections, Restraints, Stiffeners and Loads, one under another, each below its title."
    texts(1) = "Optional. ""strength"" (the default) for all design combinations; an action such as ""dead"", without its factor; or a combination as MEMBER_CHECKS names it."
    Describe "MEMBER_FORCES", "The greatest and least shear, moment and deflection along a whole girder, as a table to chart: x, V_max, V_min, M_max, M_min, w_max and w_min. Sagging and downward deflection are positive.", texts
End Sub

Private Sub DescribeMEMBER_NOTES()
    Dim texts(0 To 0) As String
    texts(0) = "The range that describes the girder: the tables Setup, Supports, Sections, Restraints, Stiffeners and Loads, one under another, each below its title."
    Describe "MEMBER_NOTES", "What was not checked in a whole girder, with its warnings and notes, as a column of text. If the block gives an error, this names the cell at fault and the remedy.", texts
End Sub

Private Sub DescribeMEMBER_UTILISATION()
    Dim texts(0 To 0) As String
    texts(0) = "The range that describes the girder: the tables Setup, Supports, Sections, Restraints, Stiffeners and Loads, one under another, each below its title."
    Describe "MEMBER_UTILISATION", "Utilisation of a whole girder, from its description and its loads. Above 1 it fails. MEMBER_NOTES says what was not checked, and why there is an error.", texts
End Sub

Private Sub DescribeMIN_WEB_THICKNESS()
    Dim texts(0 To 11) As String
    texts(0) = "A method in quotes, such as ""en1993"", ""aisc"" or ""cardiff""."
    texts(1) = "Design shear force (sign ignored), kN (US: kip)."
    texts(2) = "Design bending moment (sign ignored), kNm (US: kip-ft)."
    texts(3) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(4) = "Web depth, clear between flanges, mm (US: in)."
    texts(5) = "Not used: this is the answer. May be blank."
    texts(6) = "Flange width (compression flange), mm (US: in)."
    texts(7) = "Flange thickness (compression flange), mm (US: in)."
    texts(8) = "Web yield or proof stress, MPa (US: ksi)."
    texts(9) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(10) = "Modulus of elasticity, MPa (US: ksi). Default: the method's own."
    texts(11) = "Optional. Any other input of the method's calc sheet, and units, step and limit."
    Describe "MIN_WEB_THICKNESS", "The least web thickness, in mm and rounded up, that passes under design shear V and moment M, with the method's factors as on its calc sheet. An error if there is none.", texts
End Sub

Private Sub DescribePLATE_BEST_POSITION()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Direct stress at the top edge, compression positive, MPa (US: ksi). Default: 0 MPa."
    texts(4) = "Bottom stress over top: 1 is uniform, -1 bending. Blank: only if sigma is 0."
    texts(5) = "Shear stress, MPa (US: ksi). Default: 0 MPa."
    texts(6) = "Optional. Leave blank the position of the one to place. A row each: direction (L or T), position from the top or left, shape (flat, pair, tee, angle, box, gamma, rigid), then height, thickness, width, outer thickness, or gamma, delta, theta."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: nu, flanges, ends, top, bottom, left, right, bf, tf, hf, bf_t, tf_t, hf_t, bf_e, tf_e, hf_e, sigma_z, units"
    Describe "PLATE_BEST_POSITION", "Where a longitudinal stiffener gives the highest buckling load, as the row {distance below the top edge in mm, load factor}. If no stiffeners are given, a rigid one is placed.", texts
End Sub

Private Sub DescribePLATE_BUCKLING()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Direct stress at the top edge, compression positive, MPa (US: ksi). Default: 0 MPa."
    texts(4) = "Bottom stress over top: 1 is uniform, -1 bending. Blank: only if sigma is 0."
    texts(5) = "Shear stress, MPa (US: ksi). Default: 0 MPa."
    texts(6) = "Optional. A row for each stiffener: direction (L or T), position from the top or left, shape (flat, pair, tee, angle, box, gamma, rigid), then height, thickness, width, outer thickness, or gamma, delta, theta."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: nu, flanges, ends, top, bottom, left, right, bf, tf, hf, bf_t, tf_t, hf_t, bf_e, tf_e, hf_e, sigma_z, accuracy, units"
    Describe "PLATE_BUCKLING", "The factor on the given stresses at which a flat elastic panel buckles, by Rayleigh-Ritz. It takes no account of yield or imperfections.", texts
End Sub

Private Sub DescribePLATE_GAMMA_STAR()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Direct stress at the top edge, compression positive, MPa (US: ksi). Default: 0 MPa."
    texts(4) = "Bottom stress over top: 1 is uniform, -1 bending. Blank: only if sigma is 0."
    texts(5) = "Shear stress, MPa (US: ksi). Default: 0 MPa."
    texts(6) = "Required. One row, of which only the place and area count: direction (L or T), position from the top or left, shape (flat, pair, tee, angle, box, gamma, rigid), then height, thickness, width, outer thickness, or gamma, delta, theta."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: nu, flanges, ends, top, bottom, left, right, bf, tf, hf, bf_t, tf_t, hf_t, bf_e, tf_e, hf_e, sigma_z, multiplier, units"
    Describe "PLATE_GAMMA_STAR", "The least relative rigidity gamma* at which one stiffener is strictly rigid, as the row {gamma*, gamma* times Massonnet's multiplier, the second moment of area in mm" & ChrW(8308) & " for that product}.", texts
End Sub

Private Sub DescribePLATE_MODE()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Direct stress at the top edge, compression positive, MPa (US: ksi). Default: 0 MPa."
    texts(4) = "Bottom stress over top: 1 is uniform, -1 bending. Blank: only if sigma is 0."
    texts(5) = "Shear stress, MPa (US: ksi). Default: 0 MPa."
    texts(6) = "Optional. A row for each stiffener: direction (L or T), position from the top or left, shape (flat, pair, tee, angle, box, gamma, rigid), then height, thickness, width, outer thickness, or gamma, delta, theta."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: nu, flanges, ends, top, bottom, left, right, bf, tf, hf, bf_t, tf_t, hf_t, bf_e, tf_e, hf_e, sigma_z, accuracy, rows, columns, units"
    Describe "PLATE_MODE", "The buckled shape of PLATE_BUCKLING as a grid, laid out like the panel and scaled to a peak of 1.", texts
End Sub

Private Sub DescribePOSTBUCKLING_FACTOR()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Direct stress at the top edge, compression positive, MPa (US: ksi). Default: 0 MPa."
    texts(4) = "Bottom stress over top: 1 is uniform, -1 bending. Blank: only if sigma is 0."
    texts(5) = "Shear stress, MPa (US: ksi). Default: 0 MPa."
    texts(6) = "Web yield or proof stress, MPa (US: ksi)."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: nu, flanges, ends, top, bottom, left, right, bf, tf, hf, bf_t, tf_t, hf_t, bf_e, tf_e, hf_e, framing, w0, residual, sigma_z, units"
    Describe "POSTBUCKLING_FACTOR", "The factor on the given stresses at first yield of the web's middle plane, by large-deflection analysis.", texts
End Sub

Private Sub DescribePOSTBUCKLING_FIELD()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Direct stress at the top edge, compression positive, MPa (US: ksi). Default: 0 MPa."
    texts(4) = "Bottom stress over top: 1 is uniform, -1 bending. Blank: only if sigma is 0."
    texts(5) = "Shear stress, MPa (US: ksi). Default: 0 MPa."
    texts(6) = "Web yield or proof stress, MPa (US: ksi)."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: nu, flanges, ends, top, bottom, left, right, bf, tf, hf, bf_t, tf_t, hf_t, bf_e, tf_e, hf_e, framing, w0, residual, sigma_z, field, at, rows, columns, units"
    Describe "POSTBUCKLING_FIELD", "A grid laid out like the panel: the von Mises stress of the middle plane in MPa, or by the option field one of its components (tension positive), the surface stress or the deflection.", texts
End Sub

Private Sub DescribePOSTBUCKLING_PATH()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Direct stress at the top edge, compression positive, MPa (US: ksi). Default: 0 MPa."
    texts(4) = "Bottom stress over top: 1 is uniform, -1 bending. Blank: only if sigma is 0."
    texts(5) = "Shear stress, MPa (US: ksi). Default: 0 MPa."
    texts(6) = "Web yield or proof stress, MPa (US: ksi)."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: nu, flanges, ends, top, bottom, left, right, bf, tf, hf, bf_t, tf_t, hf_t, bf_e, tf_e, hf_e, framing, w0, residual, sigma_z, units"
    Describe "POSTBUCKLING_PATH", "The load-deflection curve from no load to first yield, as 21 rows of {deflection in mm, factor on the given stresses, middle-plane stress, surface stress in MPa}.", texts
End Sub

Private Sub DescribePOSTBUCKLING_SERVICE()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Direct stress at the top edge, compression positive, MPa (US: ksi). Default: 0 MPa."
    texts(4) = "Bottom stress over top: 1 is uniform, -1 bending. Blank: only if sigma is 0."
    texts(5) = "Shear stress, MPa (US: ksi). Default: 0 MPa."
    texts(6) = "Web yield or proof stress, MPa (US: ksi)."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: nu, flanges, ends, top, bottom, left, right, bf, tf, hf, bf_t, tf_t, hf_t, bf_e, tf_e, hf_e, framing, w0, residual, sigma_z, units"
    Describe "POSTBUCKLING_SERVICE", "Under the given stresses, the row {deflection in mm, middle-plane stress, surface stress in MPa}: the greatest of each, by large-deflection analysis.", texts
End Sub

Private Sub DescribePOSTBUCKLING_VULT()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in). Blank: only for open or tube edges."
    texts(4) = "Flange thickness (compression flange), mm (US: in). Blank: only for open or tube edges."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: nu, flanges, ends, top, bottom, left, right, hf, bf_t, tf_t, hf_t, bf_e, tf_e, hf_e, framing, w0, residual, units"
    Describe "POSTBUCKLING_VULT", "Shear at first yield of the web's middle plane, by large-deflection analysis, in kN. No safety factor.", texts
End Sub

Private Sub DescribeROCKEY_FLANGE_INERTIA()
    Dim texts(0 To 9) As String
    texts(0) = "Shear force (sign ignored), kN (US: kip)."
    texts(1) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(2) = "Web depth, clear between flanges, mm (US: in)."
    texts(3) = "Web thickness, mm (US: in)."
    texts(4) = "Flange width (compression flange), mm (US: in). Not used here: may be blank."
    texts(5) = "Flange thickness (compression flange), mm (US: in). Not used here: may be blank."
    texts(6) = "Web yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(7) = "Flange yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(8) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(9) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: nu, tau_cr, units"
    Describe "ROCKEY_FLANGE_INERTIA", "Rockey's least second moment of area of a flange, about its own horizontal axis, for a web that carries the shear V beyond buckling, in mm" & ChrW(8308) & ".", texts
End Sub

Private Sub DescribeROCKEY_SERVICE_UTILISATION()
    Dim texts(0 To 10) As String
    texts(0) = "Shear force (sign ignored), kN (US: kip)."
    texts(1) = "Bending moment (sign ignored), kNm (US: kip-ft)."
    texts(2) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(3) = "Web depth, clear between flanges, mm (US: in)."
    texts(4) = "Web thickness, mm (US: in)."
    texts(5) = "Flange width (compression flange), mm (US: in)."
    texts(6) = "Flange thickness (compression flange), mm (US: in)."
    texts(7) = "Web yield or proof stress, MPa (US: ksi)."
    texts(8) = "Flange yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(9) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(10) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, nu, tau_cr, sigma_cr, safety, units"
    Describe "ROCKEY_SERVICE_UTILISATION", "Utilisation of a web against linear buckling under service loads. By default it allows 1.5 times the critical stresses, as Rockey does; the option safety gives other rules. Not a check of strength.", texts
End Sub

Private Sub DescribeROCKEY_SKALOUD_VULT()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in)."
    texts(4) = "Flange thickness (compression flange), mm (US: in)."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: nu, kappa, bf_t, tf_t, fyf_t, Mpf, Mpf_t, units"
    Describe "ROCKEY_SKALOUD_VULT", "Ultimate shear of a web panel without bending, by Rockey and " & ChrW(352) & "kaloud's diagonal band, in kN. No safety factor.", texts
End Sub

Private Sub DescribeSELBERG_VULT()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in)."
    texts(4) = "Flange thickness (compression flange), mm (US: in)."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, nu, kappa, Mpf, Mpf_t, units"
    Describe "SELBERG_VULT", "Ultimate shear of a web panel without bending, by Selberg's method, in kN. No safety factor.", texts
End Sub

Private Sub DescribeSHEAR_BUCKLING_K()
    Dim texts(0 To 2) As String
    texts(0) = "Aspect ratio of the panel, a/hw."
    texts(1) = "Restraint of the web by the flanges: simple, fixed, lee, vincent. Default: simple."
    texts(2) = "Flange thickness over web thickness. Blank: not needed, except for lee."
    Describe "SHEAR_BUCKLING_K", "Shear buckling coefficient of a web panel, referred to its depth: simply supported, fixed at the flanges, by Lee, or by Vincent.", texts
End Sub

Private Sub DescribeSHEAR_CRITICAL_STRESS()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in)."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in). Not used here: may be blank."
    texts(4) = "Thickness of the thinner flange, mm (US: in). Blank: not needed, except for lee."
    texts(5) = "Web yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: edges, nu, units"
    Describe "SHEAR_CRITICAL_STRESS", "Elastic shear buckling stress of a web panel, in MPa. The option edges chooses the coefficient. It is not limited to the yield stress.", texts
End Sub

Private Sub DescribeWAGNER_VULT()
    Dim texts(0 To 8) As String
    texts(0) = "Panel length, clear between stiffeners, mm (US: in). Not used here: may be blank."
    texts(1) = "Web depth, clear between flanges, mm (US: in)."
    texts(2) = "Web thickness, mm (US: in)."
    texts(3) = "Flange width (compression flange), mm (US: in). Not used here: may be blank."
    texts(4) = "Flange thickness (compression flange), mm (US: in). Not used here: may be blank."
    texts(5) = "Web yield or proof stress, MPa (US: ksi)."
    texts(6) = "Flange yield or proof stress, MPa (US: ksi). Not used here: may be blank."
    texts(7) = "Modulus of elasticity, MPa (US: ksi). Default: 210000 MPa. Not used here: may be blank."
    texts(8) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: units"
    Describe "WAGNER_VULT", "Ultimate shear of a very thin web between rigid flanges, by Wagner, in kN. A theoretical limit, far above the strength of most slender girders. No safety factor.", texts
End Sub

Private Sub DescribeWEB_WELD()
    Dim texts(0 To 11) As String
    texts(0) = "A design code in quotes: ""en1993"", ""aisc"", ""aashto""."
    texts(1) = "Design shear force (sign ignored), kN (US: kip)."
    texts(2) = "Leg of each web-to-flange fillet, mm (US: in)."
    texts(3) = "Panel length, clear between stiffeners, mm (US: in). Blank: no intermediate stiffeners."
    texts(4) = "Web depth, clear between flanges, mm (US: in)."
    texts(5) = "Web thickness, mm (US: in)."
    texts(6) = "Flange width (compression flange), mm (US: in)."
    texts(7) = "Flange thickness (compression flange), mm (US: in)."
    texts(8) = "Web yield or proof stress, MPa (US: ksi)."
    texts(9) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(10) = "Modulus of elasticity, MPa (US: ksi). Default: the method's own."
    texts(11) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, eta, factors, gamma_m1, y1, y2, y3, y4, long_h, long_t, long_sides, fys, long_fy, end_post, panel, fu, beta_w, gamma_m2, F_Ed, ss, place, units, FEXX, design"
    Describe "WEB_WELD", "Utilisation of the two fillet welds that join the web to a flange, under design shear V. It covers their strength, and the code's least size if their leg is below that. 1 is the limit.", texts
End Sub

Private Sub DescribeWEB_WELD_SIZE()
    Dim texts(0 To 10) As String
    texts(0) = "A design code in quotes: ""en1993"", ""aisc"", ""aashto""."
    texts(1) = "Design shear force (sign ignored), kN (US: kip)."
    texts(2) = "Panel length, clear between stiffeners, mm (US: in). Blank: no intermediate stiffeners."
    texts(3) = "Web depth, clear between flanges, mm (US: in)."
    texts(4) = "Web thickness, mm (US: in)."
    texts(5) = "Flange width (compression flange), mm (US: in)."
    texts(6) = "Flange thickness (compression flange), mm (US: in)."
    texts(7) = "Web yield or proof stress, MPa (US: ksi)."
    texts(8) = "Flange yield or proof stress, MPa (US: ksi)."
    texts(9) = "Modulus of elasticity, MPa (US: ksi). Default: the method's own."
    texts(10) = "Optional. Text as ""name=value; name=value"", or a two-column range. Names: bf_t, tf_t, fyf_t, eta, factors, gamma_m1, y1, y2, y3, y4, long_h, long_t, long_sides, fys, long_fy, end_post, panel, fu, beta_w, gamma_m2, F_Ed, ss, place, weld, units and more."
    Describe "WEB_WELD_SIZE", "Leg, in mm, that each of the two fillet welds from web to flange needs in a panel with design shear V: for strength, and no less than the code's least size. The throat is the leg over " & ChrW(8730) & "2.", texts
End Sub
